#pragma once

#include <vector>

#include "electrode/elastance.h"
#include "electrode/symmetric_matrix.h"

namespace sog2d {

/// Turns an elastance into its inverse, for which each rank needs room for the whole matrix.
/// Throws a Refusal if some neutral set of charges has no positive energy. Collective.
void invert_elastance(SymmetricMatrix &matrix, const Progress &progress);

/// The inverse of a small square matrix, given by its rows.
std::vector<std::vector<double>> inverse_of(const std::vector<std::vector<double>> &rows);

}  // namespace sog2d
