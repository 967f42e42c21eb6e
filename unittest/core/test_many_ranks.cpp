// The far field on more ranks than a test can start, and on threads, against the direct sum.

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "core/cluster.h"
#include "core/far_fields.h"
#include "mesh/plane_transform.h"

namespace sog2d::test {
namespace {

constexpr Interval BOX{-HEIGHT, HEIGHT};  // so that some ranks have no sites

std::vector<std::size_t> numbers_on(const ClusterRank &rank, const Slab &slab)
{
  const auto [lo, hi] = rank.subdomain();
  std::vector<std::size_t> numbers;
  for (std::size_t i = 0; i < slab.sites.size(); ++i) {
    const Vec3 at = slab.sites[i].position();
    bool is_inside = true;
    for (int axis = 0; axis < 3; ++axis) {
      const double fraction = slab.cell.is_open(axis) ? (at[axis] - BOX.low) / BOX.length()
                                                      : slab.cell.fractions(at)[axis];
      is_inside = is_inside && lo[axis] <= fraction && fraction < hi[axis];
    }
    if (is_inside) numbers.push_back(i);
  }
  return numbers;
}

std::vector<Site> sites_with(const std::vector<std::size_t> &numbers, const Slab &slab)
{
  std::vector<Site> sites(numbers.size());
  std::transform(numbers.begin(), numbers.end(), sites.begin(),
                 [&](std::size_t i) { return slab.sites[i]; });
  return sites;
}

struct Setting {
  Plan plan;
  Cell cell;
};

std::vector<Setting> every_kind_of_box()
{
  const Cell bulk{14, 17, 4, 15, -6, 5}, wire{14};
  return {{plan_with(2, LongRangeVariant::MESH), CELL},
          {plan_with(2, LongRangeVariant::FFT), CELL},
          {plan_with(0, LongRangeVariant::DIRECT), CELL},
          {whole_plan(bulk, LongRangeVariant::NONE), bulk},
          {whole_plan(wire, LongRangeVariant::PLANES), wire},
          {whole_plan({}, LongRangeVariant::NONE), {}}};
}

void expect_direct_sum(const Setting &setting, int count, const std::vector<Index3> &grids,
                       int threads)
{
  const Plan &plan = setting.plan;
  const Slab slab = random_slab(4, count, setting.cell, HEIGHT);
  const Expected expected = direct_sum(plan.splitting.gaussians, slab.cell, slab.sites);
  for (const Index3 &grid : grids)
    on_cluster(grid, BOX, [&](const ClusterRank &rank) {
      const ThreadScope scope(threads);
      FarField solver(plan, slab.cell, rank);
      // The second time the anchor has moved, and the sites of two ranks are far from home.
      std::vector<std::size_t> numbers = numbers_on(rank, slab);
      expect_solution(solver.solve({slab.cell, {0.3, 0.1, 0.2}}, sites_with(numbers, slab), {true}),
                      numbers, slab.sites, expected);
      numbers.erase(std::remove_if(numbers.begin(), numbers.end(), [](auto i) { return i < 2; }),
                    numbers.end());
      if (rank.comm().rank() == 0) numbers.insert(numbers.end(), {0, 1});
      expect_solution(solver.solve({slab.cell, {0.6, 0.4, 0.2}}, sites_with(numbers, slab), {true}),
                      numbers, slab.sites, expected);
    });
}

TEST(ManyRanks, GiveTheDirectSumInEveryKindOfBox)
{
  for (const Setting &setting : every_kind_of_box()) {
    SCOPED_TRACE(setting.cell.periods());
    if (const auto &mid = setting.plan.mid_range) {
      EXPECT_GT(fastest_rank_grid(mid->mesh.transform_of(mid->planes, false), 64).stacked, 1);
    }
    expect_direct_sum(setting, 9, {{4, 4, 4}, {37, 1, 1}, {1, 7, 5}}, 1);
  }
}

TEST(Threads, GiveTheDirectSumInEveryKindOfBox)
{
  for (const Setting &setting : every_kind_of_box()) {
    SCOPED_TRACE(setting.cell.periods());
    const int count = setting.cell.periods() == 3 ? 65 : 141;  // a bulk's direct sum is slow
    expect_direct_sum(setting, count, {{1, 1, 1}, {1, 2, 1}}, 12);
  }
}

double density_at(const Index3 &point)
{
  return std::sin(1.0 + point[0] * point[0] + 3.0 * point[1] + 0.7 * point[1] * point[2]);
}

void expect_transform(const TransformShape &shape, const RankGrid &grid, const ClusterRank &rank)
{
  PlaneTransform transform(rank, shape, {}, grid);
  const Brick rows = transform.rows(), columns = transform.columns();
  const auto for_each_point = [](const Brick &brick, const auto &use) {
    for (int z = brick.lo[2]; z < brick.hi[2]; ++z)
      for (int y = brick.lo[1]; y < brick.hi[1]; ++y)
        for (int x = brick.lo[0]; x < brick.hi[0]; ++x) use(Index3{x, y, z});
  };
  std::vector<double> values;
  for_each_point(rows, [&](const Index3 &point) { values.push_back(density_at(point)); });
  const Piece piece{rows, values.data()};
  transform.forward({&piece, 1}, PlaneSet(shape.size[2]), Precision::DOUBLE);

  double held = 0;
  for_each_point(columns, [&](const Index3 &wave) {
    if (held++, (wave[0] + wave[1]) % 5 != 0) return;
    Complex sum;
    for_each_point(Brick{{}, shape.size}.along(2, wave[2], wave[2] + 1), [&](const Index3 &at) {
      const double turns =
          1.0 * wave[1] * at[0] / shape.lengths[0] + 1.0 * wave[0] * at[1] / shape.lengths[1];
      sum += density_at(at) * std::polar(1.0, -2 * PI * turns);
    });
    const std::size_t offset = columns.offset_of({wave[0], wave[1], 0});
    EXPECT_LT(std::abs(transform.waves()[offset + wave[2] * transform.plane_stride()] - sum),
              1e-10);
  });
  sum_over_ranks(rank.comm(), &held);
  EXPECT_EQ(held, shape.lengths[1] * shape.waves_in_x * shape.size[2]);

  transform.backward({&piece, 1});
  for_each_point(rows, [&](const Index3 &point) {
    EXPECT_NEAR(values[rows.offset_of(point)] / shape.lengths[0] / shape.lengths[1],
                density_at(point), 1e-12);
  });
}

TEST(PlaneTransform, MatchesTheSumsWithAnyRanksTakingPart)
{
  const TransformShape periodic{{10, 9, 7}, {10, 9}, 6}, padded{{7, 6, 5}, {12, 11}, 7};
  for (const TransformShape &shape : {periodic, padded})
    for (const RankGrid &grid : {RankGrid{1, 1, 1}, {6, 5, 1}, {1, 6, 5}, {3, 2, 4}, {6, 6, 5}})
      on_cluster({3, 4, 3}, BOX,
                 [&](const ClusterRank &rank) { expect_transform(shape, grid, rank); });
}

TEST(PlaneTransform, MatchesTheSumsWithMoreThreadsThanPlanes)
{
  for (const TransformShape &shape :
       {TransformShape{{60, 72, 3}, {60, 72}, 31}, TransformShape{{30, 41, 3}, {64, 81}, 33}})
    on_cluster({1, 1, 1}, BOX, [&](const ClusterRank &rank) {
      const ThreadScope scope(4);
      expect_transform(shape, {}, rank);
    });
}

TEST(ManyRanks, HoldAndSendNoMoreAsTheSlabGrowsWithThem)
{
  const auto most_on_a_rank = [](int side) {
    const Cell cell{20.0 * side, 20.0 * side};
    const LateralMesh mesh{
        {32 * side, 32 * side}, {WindowKind::KAISER_BESSEL, 6, 14}, 4, 16 * side};
    const Plan plan = plan_with(3, LongRangeVariant::MESH, mesh);
    const Slab slab = random_slab(1, 200 * side * side, cell, HEIGHT);
    std::array<double, 2> most{};
    std::mutex turn;
    on_cluster({side, side, 1}, BOX, [&](const ClusterRank &rank) {
      FarField solver(plan, cell, rank);
      solver.solve({cell}, sites_with(numbers_on(rank, slab), slab));
      const std::lock_guard lock(turn);
      most = {std::max<double>(most[0], solver.bytes()),
              std::max<double>(most[1], rank.words_sent)};
    });
    return most;
  };
  // With four times the ranks. Only the number of exchanges may rise, from two to three.
  const std::array<double, 2> few = most_on_a_rank(4), many = most_on_a_rank(8);
  EXPECT_LT(many[0], 1.6 * few[0]);
  EXPECT_LT(many[1], 1.6 * few[1]);
}

}  // namespace
}  // namespace sog2d::test
