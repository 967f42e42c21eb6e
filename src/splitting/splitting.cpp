#include "splitting/splitting.h"

#include <cmath>
#include <cstddef>

#include "support/geometry.h"

namespace sog2d {

RadialValue sum_gaussians(Span<const Gaussian> gaussians, double r2)
{
  RadialValue sum{0, 0};
  for (std::size_t l = gaussians.size(); l-- > 0;) {  // small terms first
    const double width2 = square(gaussians[l].width);
    const double term = gaussians[l].weight * std::exp(-r2 / width2);
    sum.value += term;
    sum.slope_over_r -= 2 * term / width2;
  }
  return sum;
}

double over_plane(Span<const Gaussian> gaussians)
{
  double sum = 0;
  for (const Gaussian &gaussian : gaussians) sum += gaussian.over_plane();
  return sum;
}

double fourier_transform(Span<const Gaussian> gaussians, double k)
{
  double sum = 0;
  for (const Gaussian &gaussian : gaussians) {
    const double exponent = square(gaussian.width * k / 2);
    if (exponent > 60) break;
    sum += gaussian.over_space() * std::exp(-exponent);
  }
  return sum;
}

}  // namespace sog2d
