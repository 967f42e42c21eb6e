#include "reference/direct_ewald.h"

#include <algorithm>
#include <cmath>
#include <complex>

#include "reference/lattice.h"
#include "splitting/law.h"
#include "support/polynomials.h"

namespace sog2d {
namespace {

// Both series drop the terms below exp(-REACH^2), which is 6e-18.
constexpr double REACH = 6.3;
constexpr double SHARPEST = 3;  // at which the series for the closest image still reaches rounding

// In a bulk and a slab, both series get about the same number of terms. A wire's smooth part is
// left no wave but its mean, and a cluster has none.
double alpha_for(const Cell &cell)
{
  if (cell.is_open(1)) return cell.is_cluster() ? 0 : PI / (REACH * cell.lx);
  return SQRT_PI / std::pow(cell.measure(), 1.0 / cell.periods());
}

}  // namespace

DirectEwald::DirectEwald(const Cell &cell, double sharpness)
    : cell_(cell), alpha_(sharpness * alpha_for(cell))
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
  const Site unit{0, 0, 0, 1}, place{wrapped[0], wrapped[1], wrapped[2], 0};
  if (cell_.periods() == 3) add_smooth_parts_in_bulk({&unit, 1}, {&place, 1}, {&field, 1});
  if (cell_.periods() == 2) field.add(1, smooth_part_in_slab(wrapped));
  if (cell_.periods() == 1) field.add(1, smooth_part_in_wire(wrapped));
  return field;
}

// In a bulk all pairs share the waves, so it pays to give those more of the work.
void DirectEwald::add_fields(const Cell &cell, Span<const Site> sources, Span<const Site> places,
                             double closest, Span<Field> fields)
{
  const bool is_bulk = cell.periods() == 3;
  const auto fewer = static_cast<double>(std::min(sources.size(), places.size()));
  const DirectEwald ewald(cell, is_bulk ? std::clamp(std::pow(fewer, 1.0 / 6), 1.0, SHARPEST) : 1);
  for (std::size_t p = 0; p < places.size(); ++p)
    for (const Site &source : sources) {
      const Vec3 offset = minus(places[p].position(), source.position());
      fields[p].add(source.q, is_bulk ? ewald.screened_images(nearest_cell(cell, offset), closest)
                                      : ewald.pair(offset, closest));
    }
  if (is_bulk) ewald.add_smooth_parts_in_bulk(sources, places, fields);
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
void DirectEwald::add_smooth_parts_in_bulk(Span<const Site> sources, Span<const Site> places,
                                           Span<Field> fields) const
{
  const auto wrapped = [&](Span<const Site> sites) {
    std::vector<Vec3> positions;
    for (const Site &site : sites) positions.push_back(nearest_cell(cell_, site.position()));
    return positions;
  };
  const std::vector<Vec3> from = wrapped(sources), to = wrapped(places);
  double charge = 0;
  for (const Site &source : sources) charge += source.q;
  for (Field &field : fields) field.potential -= PI * charge / (square(alpha_) * cell_.measure());

  for (const Wave &wave : waves_) {
    const Vec3 &k = wave.vector;
    std::complex<double> structure_factor;
    for (std::size_t i = 0; i < from.size(); ++i)
      structure_factor += sources[i].q * std::polar(1.0, -dot(k, from[i]));
    for (std::size_t p = 0; p < to.size(); ++p) {
      const std::complex<double> sum = structure_factor * std::polar(1.0, dot(k, to[p]));
      fields[p].add(wave.in_bulk,
                    {{sum.imag() * k[0], sum.imag() * k[1], sum.imag() * k[2]}, sum.real()});
    }
  }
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
