#pragma once

#include <vector>

#include "electrode/elastance.h"
#include "electrode/symmetric_matrix.h"

namespace sog2d {

/// Turns an elastance into its inverse, for which each rank needs room for the whole matrix.
/// Returns whether every neutral set of charges has a positive energy, and throws a Refusal if
/// there is no inverse. Collective.
bool invert_elastance(SymmetricMatrix &matrix, const Progress &progress);

/// The inverse of a small square matrix, given by its rows.
std::vector<std::vector<double>> inverse_of(const std::vector<std::vector<double>> &rows);

}  // namespace sog2d
