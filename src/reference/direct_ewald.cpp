#include "reference/direct_ewald.h"

#include <algorithm>
#include <cmath>

#include "reference/lattice.h"
#include "splitting/law.h"
#include "support/polynomials.h"

namespace sog2d {
namespace {

// Both series drop the terms below exp(-REACH^2), which is 6e-18.
constexpr double REACH = 6.3;

// In a bulk and a slab, both series get about the same number of terms. A wire's smooth part is
// left no wave but its mean, and a cluster has none.
double alpha_for(const Cell &cell)
{
  if (cell.is_open(1)) return cell.is_cluster() ? 0 : PI / (REACH * cell.lx);
  return SQRT_PI / std::pow(cell.measure(), 1.0 / cell.periods());
}

}  // namespace

DirectEwald::DirectEwald(const Cell &cell) : cell_(cell), alpha_(alpha_for(cell))
{
  if (cell.is_open(1)) return;
  const double k_max = 2 * alpha_ * REACH;
  const auto most = [&](int axis) {
    return static_cast<int>(k_max * cell.edges()[axis] / (2 * PI));
  };
  for (int i = 0; i <= most(0); ++i)
    for (int j = i == 0 ? 0 : -most(1); j <= most(1); ++j)
      for (int m = i == 0 && j == 0 ? 1 : -most(2); m <= most(2); ++m) {
        const Vec3 vector = cell.wave_vector(i, j, m);
        if (const double k2 = dot(vector, vector); k2 <= square(k_max))
          waves_.push_back({vector, std::sqrt(k2),
                            8 * PI / (cell.measure() * k2) * std::exp(-k2 / square(2 * alpha_))});
      }
  std::stable_sort(waves_.begin(), waves_.end(),
                   [](const Wave &a, const Wave &b) { return a.length < b.length; });
}

Field DirectEwald::pair(const Vec3 &offset, double closest) const
{
  const Vec3 wrapped = nearest_cell(cell_, offset);
  Field field = screened_images(wrapped, closest);
  if (cell_.periods() == 3) field.add(1, smooth_part_in_bulk(wrapped));
  if (cell_.periods() == 2) field.add(1, smooth_part_in_slab(wrapped));
  if (cell_.periods() == 1) field.add(1, smooth_part_in_wire(wrapped));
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
  return field_of_images_within(
      alpha_ > 0 ? REACH / alpha_ : Interval::FAR, cell_, offset, [&](double r2) {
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

// With a uniform background, so that the whole potential has no mean.
Field DirectEwald::smooth_part_in_bulk(const Vec3 &offset) const
{
  Field field{{}, -PI / (square(alpha_) * cell_.measure())};
  for (const Wave &wave : waves_) {
    const double phase = dot(wave.vector, offset), sine = std::sin(phase);
    field.add(wave.in_bulk, {{sine * wave.vector[0], sine * wave.vector[1], sine * wave.vector[2]},
                             std::cos(phase)});
  }
  return field;
}

// That of a uniform line, whose potential has the integral of (1 - exp(-u)) / u up to t.
Field DirectEwald::smooth_part_in_wire(const Vec3 &offset) const
{
  constexpr double EULER_GAMMA = 0.57721566490153286;
  static const auto rule = gauss_legendre(40, 0, 1);
  const double t = square(alpha_) * (square(offset[1]) + square(offset[2]));
  double integral = t > square(REACH) ? std::log(t) + EULER_GAMMA : 0;
  for (std::size_t n = 0; n < rule.size() && t <= square(REACH); ++n)
    integral -= rule[n].weight * std::expm1(-t * rule[n].x) / rule[n].x;
  const double push = 2 * square(alpha_) * (t > 0 ? -std::expm1(-t) / t : 1);
  Field field;
  field.add(1 / cell_.lx, {{0, push * offset[1], push * offset[2]},
                           EULER_GAMMA + 2 * std::log(alpha_ * cell_.zero_radius) - integral});
  return field;
}

// A Fourier series in the plane.
Field DirectEwald::smooth_part_in_slab(const Vec3 &offset) const
{
  const double height = std::abs(offset[2]);
  const double u = alpha_ * height;

  // The mean over the plane, then the waves, all in units of 2 pi / A and for z >= 0.
  Field field;
  field.e[2] = std::erf(u);
  field.potential = -height * field.e[2] - std::exp(-u * u) / (alpha_ * SQRT_PI);
  for (const Wave &wave : waves_) {
    const double kx = wave.vector[0], ky = wave.vector[1], k = wave.length;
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
