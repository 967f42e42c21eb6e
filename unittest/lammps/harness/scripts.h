#pragma once

// Pieces of input that many tests share. Each ends with a newline. A splitting is named by the
// last word of its pair styles: "sog" for the u-series and "long" for Ewald's.

#include <string>

#include "state.h"
#include "systems.h"

namespace sog2d::test {

/// The accuracy of most tests. The erfc of the stock pair styles allows little more.
constexpr double ACCURACY = 1e-6;

constexpr double CUTOFF = 8;

/// In LAMMPS's real units, which the tests use unless they say otherwise.
constexpr double COULOMB_CONSTANT = 332.06371;

inline const std::string SUFFIX = "suffix sog2d\n";
inline const std::string GIVEN_CUTOFF = "kspace_modify cutoff/adjust no\n";

/// A number with all its digits.
std::string text(double number);

std::string load_plugin();

/// The pair_style command. Stock styles are told not to tabulate, which would limit the accuracy.
std::string pair_style(const std::string &splitting, const std::string &style_and_arguments);

/// Coulomb's law alone, with the kspace style sog2d.
std::string coulomb(const std::string &splitting, double accuracy = ACCURACY,
                    double cutoff = CUTOFF);

std::string sog2d_style(double accuracy = ACCURACY);

/// Lennard-Jones coefficients of like pairs, for ions and water in real units.
std::string lennard_jones();

/// Those with the pair style, shifted to zero at the cutoff. No kspace style is set.
std::string force_field(const std::string &splitting);

/// Stock Ewald with the slab correction and enough vacuum to be good to about 2e-8.
std::string converged_ewald(const System &system);

/// The stock solvers' virials lack the slab correction's share, and are no reference.
State without_virials(State state);

/// The results of converged Ewald, without the virials.
State evaluate_with_ewald(const System &system, const std::string &script,
                          const std::string &preamble = "");

}  // namespace sog2d::test
