#include "near/near_table.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "support/geometry.h"

namespace sog2d {

NearTable::NearTable(const Splitting &splitting, double tolerance)
    : law_(splitting.law), cutoff2_(square(splitting.cutoff))
{
  constexpr int SAMPLED_DEGREE = 56;
  std::vector<long double> samples;
  for (const long double t : chebyshev_extrema(SAMPLED_DEGREE)) {
    const auto r2 = static_cast<double>((t + 1) / 2 * cutoff2_);
    samples.push_back(sum_gaussians(splitting.subtracted, r2).slope_over_r);
  }
  std::vector<long double> series = chebyshev_interpolant(samples);

  const long double rounding = 4e-16 * std::abs(series[0]);
  long double allowance = tolerance / splitting.cutoff;
  while (series.size() > 2 && std::abs(series.back()) < std::max(allowance, rounding)) {
    allowance -= std::abs(series.back());
    series.pop_back();
  }
  slope_over_r_ = to_monomials(series);

  // dF/dt = cutoff^2 / 4 * F'/r, and F is exact at the cutoff, so that the energy has no jump.
  value_.assign(slope_over_r_.size() + 1, 0);
  for (std::size_t power = 1; power < value_.size(); ++power)
    value_[power] = cutoff2_ / 4 * slope_over_r_[power - 1] / static_cast<double>(power);
  value_[0] = sum_gaussians(splitting.subtracted, cutoff2_).value - horner(value_, 1);
}

}  // namespace sog2d
