#include "reference/direct_ewald.h"

#include <algorithm>
#include <cmath>

#include "reference/lattice.h"
#include "splitting/law.h"

namespace sog2d {
namespace {

// Both series drop the terms below exp(-REACH^2), which is 6e-18.
constexpr double REACH = 6.3;

}  // namespace

// This alpha gives both series about the same number of terms.
DirectEwald::DirectEwald(const Cell &cell) : cell_(cell), alpha_(std::sqrt(PI / cell.area()))
{
  const double k_max = 2 * alpha_ * REACH;
  for_each_within(0, 2 * PI / cell.lx, k_max, [&](long i, double kx) {
    const double ky_start = -kx * cell.xy / cell.ly;
    for_each_within(ky_start, 2 * PI / cell.ly, other_leg(k_max, kx), [&](long j, double ky) {
      if (i > 0 || (i == 0 && j > 0)) waves_.push_back({kx, ky, std::hypot(kx, ky)});
    });
  });
  std::sort(waves_.begin(), waves_.end(), [](const auto &a, const auto &b) { return a[2] < b[2]; });
}

Field DirectEwald::pair(const Vec3 &offset, double closest) const
{
  const Vec3 wrapped = nearest_cell(cell_, offset);
  Field field = screened_images(wrapped, closest);
  field.add(1, smooth_part(wrapped));
  return field;
}

double DirectEwald::self_potential() const
{
  return pair({0, 0, 0}).potential;
}

// The sum of erfc(alpha r) / r over the images.
Field DirectEwald::screened_images(const Vec3 &offset, double closest) const
{
  const double peak = 2 * alpha_ / SQRT_PI;
  return field_of_images_within(REACH / alpha_, cell_, offset, [&](double r2) {
    RadialValue screened{0, 0};
    if (r2 <= square(closest)) {  // the series of erfc(alpha r) / r - 1 / r
      double term = peak;
      for (int n = 0; n < 10; term *= -square(alpha_) * r2 / ++n) {
        screened.value -= term / (2 * n + 1);
        screened.slope_over_r += 2 * square(alpha_) * term / (2 * n + 3);
      }
    } else {
      const double r = std::sqrt(r2);
      screened.value = std::erfc(alpha_ * r) / r;
      screened.slope_over_r = -(screened.value + peak * std::exp(-square(alpha_) * r2)) / r2;
    }
    return screened;
  });
}

// The sum of erf(alpha r) / r over the images, as a Fourier series in the plane.
Field DirectEwald::smooth_part(const Vec3 &offset) const
{
  const double height = std::abs(offset[2]);
  const double u = alpha_ * height;

  // The mean over the plane, then the waves, all in units of 2 pi / A and for z >= 0.
  Field field;
  field.e[2] = std::erf(u);
  field.potential = -height * field.e[2] - std::exp(-u * u) / (alpha_ * SQRT_PI);
  for (const auto &[kx, ky, k] : waves_) {
    // A wave is no larger than about exp(-decay). Stopping here also keeps exp(k z) finite.
    const double a = k / (2 * alpha_);
    const double decay = a > u ? a * a + u * u : 2 * a * u;
    if (decay > square(REACH)) break;

    const double growth = std::exp(k * height);
    const double rising = growth * std::erfc(a + u);
    const double falling = std::erfc(a - u) / growth;
    const double amplitude = (rising + falling) / k;
    const double phase = kx * offset[0] + ky * offset[1];
    const double cosine = std::cos(phase);
    const double sine = std::sin(phase);
    field.potential += amplitude * cosine;
    field.e[0] += amplitude * sine * kx;
    field.e[1] += amplitude * sine * ky;
    field.e[2] += (falling - rising) * cosine;
  }

  const double unit = 2 * PI / cell_.area();
  field.potential *= unit;
  field.e = {unit * field.e[0], unit * field.e[1], std::copysign(unit, offset[2]) * field.e[2]};
  return field;
}

}  // namespace sog2d
