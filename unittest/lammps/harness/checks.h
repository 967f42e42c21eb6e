#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "state.h"

namespace sog2d::test {

// The accuracy bounds the RMS force error. Energies and virials are forces times lengths, and may
// be off by the accuracy times these lengths in angstroms, for each atom.
constexpr double ENERGY_ALLOWANCE = 3;
constexpr double ATOM_ENERGY_ALLOWANCE = 10;
constexpr double VIRIAL_ALLOWANCE = 30;

/// The RMS difference between the forces.
double force_error(const State &actual, const State &expected);

/// The largest absolute value, or NaN if there is one. Throws if there are no values.
double largest_magnitude(const std::vector<double> &values);

/// Compares every result that both states hold.
void expect_close(const State &actual, const State &expected, double accuracy);

/// Compares every result that the state holds with the direct sum.
void expect_exact(const State &actual, double accuracy);

/// Whether each of the words occurs in the text, in upper or lower case.
testing::AssertionResult mentions(const std::string &text, const std::vector<std::string> &words);

/// The lines of a log that contain `phrase`, one after another.
std::string lines_with(const std::string &log, const std::string &phrase);

int count_lines_with(const std::string &log, const std::string &phrase);

/// The warnings of a log, other than the one that no fix moves the atoms.
std::string warnings(const std::string &log);

/// The number that follows the first `phrase`. Throws if there is none.
double number_after(const std::string &log, const std::string &phrase);

/// The error that `verify` measured. Throws if it did not run, or found no atoms to measure.
double verified_error(const std::string &log);

/// The block that describes the first plan of a log, or nothing.
std::string logged_plan(const std::string &log);

}  // namespace sog2d::test
