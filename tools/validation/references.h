#pragma once

// Potentials at the probes, from sums that share nothing with the solver.

#include <vector>

#include "ions.h"
#include "splitting/splitting.h"

namespace sog2d::studies {

using Potentials = std::vector<double>;

/// The Coulomb potential, by the direct Ewald sum.
Potentials ewald_potentials(const Ions &ions);

/// The potential of some Gaussians, each summed over all pairs and images.
Potentials gaussian_potentials(const Ions &ions, Span<const Gaussian> gaussians);

}  // namespace sog2d::studies
