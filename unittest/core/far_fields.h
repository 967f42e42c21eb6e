#pragma once

// Plans of a few Gaussians on fine meshes, and their direct sum over periodic images.

#include <vector>

#include "core/slabs.h"
#include "far/far_field.h"

namespace sog2d::test {

inline const Cell CELL{14, 17, 4};
constexpr double HEIGHT = 9;

struct Expected {
  std::vector<Field> fields;
  std::vector<Virial> virials;
};

inline void add_pair(const std::vector<Gaussian> &gaussians, const Cell &cell, const Site &at,
                     const Site &from, Field &field, Virial &virial)
{
  const auto most = [&](int axis) { return cell.is_open(axis) ? 0 : 9; };
  for (int a = -most(0); a <= most(0); ++a)
    for (int b = -most(1); b <= most(1); ++b)
      for (int m = -most(2); m <= most(2); ++m) {
        if (&at == &from && a == 0 && b == 0 && m == 0) continue;
        const Vec3 d = minus(minus(at.position(), from.position()),
                             cell.translation({1.0 * a, 1.0 * b, 1.0 * m}));
        const RadialValue term =
            sum_gaussians(gaussians, square(d[0]) + square(d[1]) + square(d[2]));
        field.potential += from.q * term.value;
        for (int c = 0; c < 3; ++c) field.e[c] -= from.q * term.slope_over_r * d[c];
        for (int c = 0; c < 6; ++c)
          virial[c] -=
              at.q * from.q * term.slope_over_r * d["012001"[c] - '0'] * d["012122"[c] - '0'] / 2;
      }
}

inline Expected direct_sum(const std::vector<Gaussian> &gaussians, const Cell &cell,
                           const std::vector<Site> &sites)
{
  Expected sum{std::vector<Field>(sites.size()), std::vector<Virial>(sites.size())};
  for (std::size_t i = 0; i < sites.size(); ++i)
    for (const Site &from : sites)
      add_pair(gaussians, cell, sites[i], from, sum.fields[i], sum.virials[i]);
  return sum;
}

inline LateralMesh fine_mesh(WindowKind kind = WindowKind::KAISER_BESSEL)
{
  const bool is_gaussian = kind == WindowKind::GAUSSIAN;
  return {{24, 27}, {kind, is_gaussian ? 22 : 14, is_gaussian ? 30.0 : 35.0}, 3.6, 9};
}

/// Three Gaussians of which `mid_range` go to the mid-range solver.
inline Plan plan_with(std::size_t mid_range, LongRangeVariant variant,
                      const LateralMesh &mesh = fine_mesh())
{
  Plan plan;
  plan.splitting.gaussians = {{0.3, 3}, {0.2, 5.5}, {0.1, 12}};
  for (const Gaussian &gaussian : plan.splitting.gaussians)
    plan.splitting.sheet_potential += PI * gaussian.weight * square(gaussian.width);
  plan.covered[2] = HEIGHT;
  if (mid_range > 0)
    plan.mid_range = {mid_range, mesh, 0.6, 15 + mesh.window.width, mid_range == 3 ? 135 : 72};
  plan.long_range = {variant, 32, 3.6, mesh};
  return plan;
}

/// For a box that is no slab. As those of dispersion, the Gaussians keep their zero wave.
inline Plan whole_plan(const Cell &cell, LongRangeVariant variant)
{
  constexpr double SPACING = 0.6;
  Plan plan = plan_with(3, variant);
  plan.splitting.law = Law::DISPERSION;
  plan.covered = {HEIGHT, HEIGHT, HEIGHT};
  MidRangePlan &mid = plan.mid_range.value();
  for (int axis = cell.periods(); axis < 2; ++axis)
    mid.mesh.size[axis] = mid.planes, mid.mesh.padded[axis] = 2 * mid.planes - 2 + axis,
    mid.mesh.spacing[axis] = SPACING;
  if (cell.is_cluster()) mid.mesh.waves_in_x = mid.planes;
  mid.padded_planes = variant == LongRangeVariant::PLANES ? mid.planes : 2 * mid.planes - 2;
  if (!cell.is_open(2)) mid.z_spacing = 0, mid.planes = mid.padded_planes = 28;
  return plan;
}

/// Of a solution whose sites are those with the `numbers` among all.
inline void expect_solution(const Solution &found, const std::vector<std::size_t> &numbers,
                            const std::vector<Site> &all, const Expected &expected)
{
  constexpr double TOLERANCE = 2e-10;
  for (std::size_t n = 0; n < numbers.size(); ++n) {
    const Field &field = expected.fields[numbers[n]];
    EXPECT_NEAR(found.fields[n].potential, field.potential, TOLERANCE);
    for (int c = 0; c < 3; ++c) EXPECT_NEAR(found.fields[n].e[c], field.e[c], TOLERANCE);
    for (int c = 0; c < 6 && !found.site_virials.empty(); ++c)
      EXPECT_NEAR(found.site_virials[n][c], expected.virials[numbers[n]][c], 10 * TOLERANCE);
  }
  double energy = 0;
  Virial virial{};
  for (std::size_t i = 0; i < all.size(); ++i)
    energy += all[i].q * expected.fields[i].potential / 2, add_doubles(virial, expected.virials[i]);
  EXPECT_NEAR(found.energy, energy, 10 * TOLERANCE);
  for (int c = 0; c < 6; ++c) EXPECT_NEAR(found.virial[c], virial[c], 30 * TOLERANCE);
}

}  // namespace sog2d::test
