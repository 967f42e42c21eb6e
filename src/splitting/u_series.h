#pragma once

// The u-series: Gaussians of widths sqrt(2) sigma b^l, l = 0, 1, ..., whose sum meets 1/r at the
// cutoff in value and in slope (Gao et al., arXiv:2412.04595, section 2.2).

#include <vector>

#include "splitting/splitting.h"

namespace sog2d {

struct USeries {
  double b;
  double r0;     ///< cutoff / sigma
  double omega;  ///< the factor on the weight of the narrowest Gaussian
};

/// Every series of base b that is C1 at its cutoff, by rising r0, up to where omega is 1 to
/// rounding.
std::vector<USeries> solve_u_series(double b);

Splitting u_series_splitting(const USeries &series, double cutoff);

SplittingSource u_series_source(double cutoff);

}  // namespace sog2d
