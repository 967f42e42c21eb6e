#pragma once

// Ewald's far field as a sum of Gaussians: a quadrature of
//   erf(alpha r) / r = 2 / sqrt(pi) * integral of exp(-t^2 r^2) over 0 < t < alpha.

#include "splitting/splitting.h"

namespace sog2d {

/// Uses `nodes` Gaussians for each factor of two in width.
Splitting ewald_splitting(double alpha, int nodes, double cutoff);

/// Chooses alpha too, unless it is given.
SplittingSource ewald_source(double cutoff, double given_alpha = 0);

}  // namespace sog2d
