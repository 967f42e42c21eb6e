#pragma once

// Ewald's far field as a sum of Gaussians. Both laws are integrals of exp(-t^2 r^2) over t > 0,
// with the weights 2 / sqrt(pi) and t^5. The far field is a quadrature of the part below t = alpha.

#include "splitting/splitting.h"

namespace sog2d {

/// Uses `nodes` Gaussians for each factor of two in width.
Splitting ewald_splitting(double alpha, int nodes, double cutoff, Law law = Law::COULOMB);

/// Chooses alpha too, unless it is given.
SplittingSource ewald_source(double cutoff, double given_alpha = 0, Law law = Law::COULOMB);

}  // namespace sog2d
