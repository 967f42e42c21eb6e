// Each solver alone, against a direct sum of its Gaussians over periodic images.

#include <gtest/gtest.h>

#include <cmath>
#include <numeric>
#include <vector>

#include "core/far_fields.h"
#include "mesh/strips.h"

namespace sog2d::test {
namespace {

void expect_direct_sum(const Plan &plan, const Cell &cell = CELL)
{
  const Slab slab = random_slab(4, 9, cell, HEIGHT);  // an odd number, so it has a net charge
  const Expected expected = direct_sum(plan.splitting.gaussians, cell, slab.sites);
  const Strips one_rank;
  FarField solver(plan, cell, one_rank);
  const Solution &found = solver.solve({cell, {0.3, 0.1, 0.2}}, slab.sites, {true, true});
  ASSERT_EQ(found.site_virials.size(), slab.sites.size());
  std::vector<std::size_t> numbers(slab.sites.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  expect_solution(found, numbers, slab.sites, expected);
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
