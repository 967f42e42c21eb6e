#pragma once

// Exact fields, energies and virials of a set of charges, at a cost of N^2. The Coulomb constant
// is 1, and a net charge follows the conventions of docs/method.md.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "reference/direct_ewald.h"
#include "support/cell.h"

namespace sog2d {

/// The two axes of each component of a Virial.
constexpr std::array<std::array<int, 2>, 6> VIRIAL_AXES{
    {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}}};

inline Vec3 offset_between(const Site &to, const Site &from)
{
  return {to.x - from.x, to.y - from.y, to.z - from.z};
}

/// The field and the potential at each site, from all other sites and from its own images.
inline std::vector<Field> exact_fields(const Cell &cell, const std::vector<Site> &sites)
{
  const DirectEwald ewald(cell);
  const double self = ewald.self_potential();
  std::vector<Field> fields(sites.size());
  for (std::size_t i = 0; i < sites.size(); ++i) {
    fields[i].potential += sites[i].q * self;
    for (std::size_t j = 0; j < i; ++j) {
      if (sites[i].q == 0 && sites[j].q == 0) continue;
      const Field unit = ewald.pair(offset_between(sites[i], sites[j]));
      fields[i].potential += sites[j].q * unit.potential;
      fields[j].potential += sites[i].q * unit.potential;
      for (int d = 0; d < 3; ++d) {
        fields[i].e[d] += sites[j].q * unit.e[d];
        fields[j].e[d] -= sites[i].q * unit.e[d];
      }
    }
  }
  return fields;
}

inline double exact_energy(const Cell &cell, const std::vector<Site> &sites)
{
  const std::vector<Field> fields = exact_fields(cell, sites);
  double energy = 0;
  for (std::size_t i = 0; i < sites.size(); ++i) energy += sites[i].q * fields[i].potential / 2;
  return energy;
}

/// Each site's energy after each point has moved along axis `a` by `strain` times its coordinate
/// `b`.
inline std::vector<double> strained_energies(Cell cell, std::vector<Site> sites, int a, int b,
                                             double strain)
{
  const auto strained = [=](Vec3 point) {
    point[a] += strain * point[b];
    return point;
  };
  const Vec3 second = strained({cell.xy, cell.ly, 0}),
             third = strained({cell.xz, cell.yz, cell.lz});
  cell = {strained({cell.lx, 0, 0})[0], second[1], second[0], third[2], third[0], third[1]};
  for (Site &site : sites) {
    const Vec3 moved = strained(site.position());
    site = {moved[0], moved[1], moved[2], site.q};
  }
  const std::vector<Field> fields = exact_fields(cell, sites);
  std::vector<double> energies(sites.size());
  for (std::size_t i = 0; i < sites.size(); ++i) energies[i] = sites[i].q * fields[i].potential / 2;
  return energies;
}

/// Minus the derivative of each site's energy with respect to strain, by differences of fourth
/// order. It is good to about 1e-10 of the energy's terms.
inline std::vector<Virial> strain_virials(const Cell &cell, const std::vector<Site> &sites)
{
  constexpr double STEP = 3e-4;
  std::vector<Virial> virials(sites.size());
  for (std::size_t c = 0; c < VIRIAL_AXES.size(); ++c)
    for (const auto &[steps, weight] : {std::pair(2, 1), {-2, -1}, {1, -8}, {-1, 8}}) {
      const auto [a, b] = VIRIAL_AXES[c];
      const std::vector<double> energies = strained_energies(cell, sites, a, b, steps * STEP);
      for (std::size_t i = 0; i < sites.size(); ++i)
        virials[i][c] += weight * energies[i] / (12 * STEP);
    }
  return virials;
}

inline Virial strain_virial(const Cell &cell, const std::vector<Site> &sites)
{
  Virial total{};
  for (const Virial &own : strain_virials(cell, sites))
    for (std::size_t c = 0; c < total.size(); ++c) total[c] += own[c];
  return total;
}

/// The sum of r_a f_b over all images of a pair of unit charges, with no Fourier series. Images
/// are added one by one under a taper so wide that what it removes is a uniform sheet, whose
/// virial is known in closed form once its infinite constant is dropped.
inline Virial image_virial(const Cell &cell, const Vec3 &offset)
{
  constexpr double REACH = 5.7;  // exp(-REACH^2) is 8e-15
  const double taper = PI / (REACH * std::max(cell.lx, cell.ly));
  const double radius = REACH / taper;
  const double z = offset[2];

  const double slope = 2 * PI / cell.area() * std::erf(taper * z);
  const double sheet =
      -z * slope - 2 * SQRT_PI / (cell.area() * taper) * std::exp(-square(taper * z));
  Virial sum{sheet, sheet, z * slope, 0, 0, 0};

  const auto index_at = [](double distance, double step) {
    return static_cast<int>(std::floor(distance / step));
  };
  for (int j = index_at(-radius - offset[1], cell.ly); offset[1] + j * cell.ly < radius; ++j) {
    const double x = offset[0] + j * cell.xy;
    for (int i = index_at(-radius - x, cell.lx); x + i * cell.lx < radius; ++i) {
      const Vec3 r{x + i * cell.lx, offset[1] + j * cell.ly, z};
      const double distance = std::sqrt(square(r[0]) + square(r[1]) + square(z));
      if (distance == 0 || distance > radius) continue;
      const double t = taper * distance;
      const double kept = std::erfc(t) + 2 * t / SQRT_PI * std::exp(-t * t);
      const double strength = kept / (distance * distance * distance);
      for (std::size_t c = 0; c < sum.size(); ++c) {
        sum[c] += strength * r[VIRIAL_AXES[c][0]] * r[VIRIAL_AXES[c][1]];
      }
    }
  }
  return sum;
}

/// Each site's virial: half of r_ij f_ij, summed over all other sites and all images.
inline std::vector<Virial> pairwise_virials(const Cell &cell, const std::vector<Site> &sites)
{
  if (!cell.is_slab()) return strain_virials(cell, sites);
  std::vector<Virial> virials(sites.size());
  for (std::size_t i = 0; i < sites.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      const double half_product = sites[i].q * sites[j].q / 2;
      if (half_product == 0) continue;
      const Virial unit = image_virial(cell, offset_between(sites[i], sites[j]));
      for (std::size_t c = 0; c < unit.size(); ++c) {
        virials[i][c] += half_product * unit[c];
        if (j != i) virials[j][c] += half_product * unit[c];
      }
    }
  }
  return virials;
}

}  // namespace sog2d
