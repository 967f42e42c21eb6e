#pragma once

// A u-series whose narrow end is replaced by a few closely spaced Gaussians, with weights fitted so
// that the spectrum ends early. It too meets its law at the cutoff in value and in slope.

#include "splitting/splitting.h"

namespace sog2d {

/// `band` is the wave number, times the cutoff, at which the spectrum is to end.
Splitting fitted_splitting(double band, double cutoff, Law law = Law::COULOMB);

/// Reaches a residual of about 1e-6 of the force at the cutoff, or 1e-5 for dispersion. Past that
/// the weights grow large.
SplittingSource fitted_source(double cutoff, Law law = Law::COULOMB);

}  // namespace sog2d
