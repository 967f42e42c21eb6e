#include "references.h"

#include <cmath>

#include "reference/direct_ewald.h"

namespace sog2d::studies {
namespace {

constexpr double REACH = 6.5;  // exp(-REACH^2) is below rounding

/// A row of Gaussians that are `period` apart, over its mean, less 1. Narrow ones are summed as
/// they stand and wide ones as a Fourier series, so either takes few terms.
double ripple(double offset, double width, double period)
{
  double sum = 0;
  if (width < period / 2) {
    const double reach = REACH * width;
    for (auto n = std::lround(std::ceil((-reach - offset) / period)); n * period + offset < reach;
         ++n)
      sum += std::exp(-square((n * period + offset) / width));
    return sum * period / (SQRT_PI * width) - 1;
  }
  for (int n = 1; PI * n * width < REACH * period; ++n)
    sum += 2 * std::exp(-square(PI * n * width / period)) * std::cos(2 * PI * n * offset / period);
  return sum;
}

/// A Gaussian and its images, less their mean in their own plane. That constant is huge for a wide
/// Gaussian, and cancels among neutral charges.
double lattice_sum(const Gaussian &gaussian, const Vec3 &offset, double side)
{
  const double x = ripple(offset[0], gaussian.width, side);
  const double y = ripple(offset[1], gaussian.width, side);
  const double z = std::expm1(-square(offset[2] / gaussian.width));
  return PI * gaussian.weight * square(gaussian.width / side) * ((x + y + x * y) * (1 + z) + z);
}

/// In long double, because a million terms would otherwise cost the reference three digits.
template <typename Kernel>
Potentials sum_over_sites(const Ions &ions, double self_potential, const Kernel &kernel)
{
  Potentials potentials;
  for (const Probe &probe : ions.probes) {
    long double sum = -probe.q * self_potential;
    for (const Site &site : ions.sites)
      sum += site.q * kernel(Vec3{probe.x - site.x, probe.y - site.y, probe.z - site.z});
    potentials.push_back(static_cast<double>(sum));
  }
  return potentials;
}

}  // namespace

Potentials ewald_potentials(const Ions &ions)
{
  const DirectEwald ewald(ions.cell());
  return sum_over_sites(ions, 0, [&](const Vec3 &offset) { return ewald.pair(offset).potential; });
}

Potentials gaussian_potentials(const Ions &ions, Span<const Gaussian> gaussians)
{
  double self_potential = 0;
  for (const Gaussian &gaussian : gaussians) self_potential += gaussian.weight;
  return sum_over_sites(ions, self_potential, [&](const Vec3 &offset) {
    long double sum = 0;
    for (const Gaussian &gaussian : gaussians) sum += lattice_sum(gaussian, offset, ions.box.side);
    return sum;
  });
}

}  // namespace sog2d::studies
