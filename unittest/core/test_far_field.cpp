// Each solver alone, against a direct sum of its Gaussians over periodic images.

#include <gtest/gtest.h>

#include <cmath>
#include <vector>

#include "core/slabs.h"
#include "far/far_field.h"
#include "mesh/strips.h"

namespace sog2d::test {
namespace {

const Cell CELL{14, 17, 4};
constexpr double HEIGHT = 9;

struct Expected {
  std::vector<Field> fields;
  std::vector<Virial> virials;
};

void add_pair(const std::vector<Gaussian> &gaussians, const Cell &cell, const Site &at,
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

Expected direct_sum(const std::vector<Gaussian> &gaussians, const Cell &cell,
                    const std::vector<Site> &sites)
{
  Expected sum{std::vector<Field>(sites.size()), std::vector<Virial>(sites.size())};
  for (std::size_t i = 0; i < sites.size(); ++i)
    for (const Site &from : sites)
      add_pair(gaussians, cell, sites[i], from, sum.fields[i], sum.virials[i]);
  return sum;
}

LateralMesh fine_mesh(WindowKind kind = WindowKind::KAISER_BESSEL)
{
  const bool is_gaussian = kind == WindowKind::GAUSSIAN;
  return {{24, 27}, {kind, is_gaussian ? 22 : 14, is_gaussian ? 30.0 : 35.0}, 3.6, 9};
}

/// Three Gaussians of which `mid_range` go to the mid-range solver.
Plan plan_with(std::size_t mid_range, LongRangeVariant variant,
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

void expect_direct_sum(const Plan &plan, const Cell &cell = CELL)
{
  constexpr double TOLERANCE = 2e-10;
  const Slab slab = random_slab(4, 9, cell, HEIGHT);  // an odd number, so it has a net charge
  const Expected expected = direct_sum(plan.splitting.gaussians, cell, slab.sites);
  const Strips one_rank;
  FarField solver(plan, cell, one_rank);
  const Solution &found = solver.solve({cell, {0.3, 0.1, 0.2}}, slab.sites, {true, true});
  double energy = 0;
  Virial virial{};
  for (std::size_t i = 0; i < slab.sites.size(); ++i) {
    EXPECT_NEAR(found.fields[i].potential, expected.fields[i].potential, TOLERANCE);
    for (int c = 0; c < 3; ++c)
      EXPECT_NEAR(found.fields[i].e[c], expected.fields[i].e[c], TOLERANCE);
    for (int c = 0; c < 6; ++c)
      EXPECT_NEAR(found.site_virials[i][c], expected.virials[i][c], 10 * TOLERANCE);
    energy += slab.sites[i].q * expected.fields[i].potential / 2;
    for (int c = 0; c < 6; ++c) virial[c] += expected.virials[i][c];
  }
  EXPECT_NEAR(found.energy, energy, 10 * TOLERANCE);
  for (int c = 0; c < 6; ++c) EXPECT_NEAR(found.virial[c], virial[c], 30 * TOLERANCE);
}

TEST(FarField, MidRangeAloneWithEachWindow)
{
  for (const WindowKind kind :
       {WindowKind::KAISER_BESSEL, WindowKind::EXPONENTIAL_OF_SEMICIRCLE, WindowKind::GAUSSIAN})
    expect_direct_sum(plan_with(3, LongRangeVariant::MESH, fine_mesh(kind)));
}

TEST(FarField, LongRangeAloneByFft)
{
  on_every_target([] { expect_direct_sum(plan_with(0, LongRangeVariant::FFT)); });
}

TEST(FarField, LongRangeAloneWaveByWave)
{
  expect_direct_sum(plan_with(0, LongRangeVariant::DIRECT));
}

TEST(FarField, MidRangeWithEachLongRangeVariant)
{
  for (const auto variant :
       {LongRangeVariant::MESH, LongRangeVariant::FFT, LongRangeVariant::DIRECT})
    expect_direct_sum(plan_with(2, variant));
}

TEST(FarField, AllGaussiansFromPlaneToPlane)
{
  Plan plan = plan_with(1, LongRangeVariant::PLANES);
  plan.mid_range->gaussians = 0;
  plan.mid_range->padded_planes = plan.mid_range->planes;
  on_every_target([&] { expect_direct_sum(plan); });
}

/// For a box that is no slab. As those of dispersion, the Gaussians keep their zero wave.
Plan whole_plan(const Cell &cell, LongRangeVariant variant)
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

TEST(FarField, InATiltedBulk)
{
  const Cell bulk{14, 17, 4, 15, -6, 5};
  expect_direct_sum(whole_plan(bulk, LongRangeVariant::NONE), bulk);
}

TEST(FarField, InAWireAndAClusterWithEitherSumAlongZ)
{
  for (const Cell &cell : {Cell{14}, Cell{}})
    for (const auto variant : {LongRangeVariant::PLANES, LongRangeVariant::NONE})
      expect_direct_sum(whole_plan(cell, variant), cell);
}

TEST(FarField, SamplesTheFieldsAtMarkedSites)
{
  const Slab slab = random_slab(4, 9, CELL, HEIGHT);
  Marks marked(slab.sites.size());
  marked[0] = marked[5] = 1;
  const Strips one_rank;
  for (const auto variant :
       {LongRangeVariant::MESH, LongRangeVariant::FFT, LongRangeVariant::DIRECT}) {
    const Plan plan = plan_with(2, variant);
    const Expected expected = direct_sum(plan.splitting.gaussians, CELL, slab.sites);
    FarField solver(plan, CELL, one_rank);
    const Solution &found = solver.solve({CELL, {0.3, 0.1, 0.2}}, slab.sites, Wanted::at(marked));
    for (const std::size_t i : {0, 5}) {
      EXPECT_NEAR(found.fields[i].potential, expected.fields[i].potential, 2e-10);
      for (int c = 0; c < 3; ++c) EXPECT_NEAR(found.force(i, 1)[c], expected.fields[i].e[c], 2e-10);
    }
  }
}

TEST(FarField, HasForcesThatAreTheExactGradientEvenOnACoarseMesh)
{
  const LateralMesh coarse{{6, 8}, {WindowKind::KAISER_BESSEL, 4, 9}, 1.3, 3};
  const Strips one_rank;
  for (Plan plan : {plan_with(1, LongRangeVariant::MESH, coarse),
                    plan_with(0, LongRangeVariant::FFT, coarse)}) {
    plan.long_range.orders = 4;
    FarField solver(plan, CELL, one_rank);
    const auto solve = [&](Slab slab, const Vec3 &shift) -> const Solution & {
      slab.sites[0].x += shift[0], slab.sites[0].y += shift[1], slab.sites[0].z += shift[2];
      const Vec3 centre = take_census(slab.charges(), 0, one_rank.comm()).centre;
      return solver.solve({CELL, centre, centre}, slab.sites);
    };
    const Slab slab = random_slab(5, 6, CELL, HEIGHT / 2);
    const Vec3 force = solve(slab, {}).force(0, slab.sites[0].q);
    for (int axis = 0; axis < 3; ++axis) {
      Vec3 shift{};
      shift[axis] = 1e-5;
      const double ahead = solve(slab, shift).energy;
      shift[axis] = -1e-5;
      EXPECT_NEAR(force[axis], (solve(slab, shift).energy - ahead) / 2e-5, 1e-9);
    }
  }
}

}  // namespace
}  // namespace sog2d::test
