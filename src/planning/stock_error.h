#pragma once

// The force error of LAMMPS's stock solvers, for uncorrelated charges that fill the box. Charges
// that crowd into a part of it err more, and so does a slab with too little vacuum: this is a lower
// bound.

#include <optional>

#include "splitting/law.h"
#include "support/geometry.h"

namespace sog2d {

struct StockSettings {
  Law law = Law::COULOMB;
  double cutoff = 0;
  Vec3 spacings{};                ///< of the mesh; for Ewald's sum, pi over the last wave number
  int order = 0;                  ///< of the B-splines, or 0 for Ewald's sum
  std::optional<double> g_ewald;  ///< or else the best one
  double pair_precision = 0;      ///< of the pair style's erfc or table
};

/// Times the charges' coupling, this is the RMS error.
double stock_error_of(const StockSettings &settings);

/// `q2` is the sum of the squared charges.
double coupling_of(double q2, double count, double volume);

/// The g_ewald that the stock solvers start from.
double first_g_ewald(double cutoff, double accuracy, double coupling);

/// The mesh that pppm starts from along an axis, and refines only if it misses the accuracy.
double first_points_of_pppm(double length, double g_ewald);

/// Whether pppm, by its own reckoning, needs no mesh that is finer than this `spacing`.
bool is_enough_for_pppm(double spacing, int order, double cutoff, double accuracy, double coupling);

}  // namespace sog2d
