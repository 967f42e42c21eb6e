#include "mesh/rank_grid.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>

namespace sog2d {
namespace {

// In nanoseconds for each value, there and back.
constexpr double COST_ALONG_X = 1.8;
constexpr double COST_ALONG_Y = 2;
constexpr double COST_ALONG_Z = 3.5;
constexpr double COST_OF_COPY = 0.5;  // of a real number, at one end

int parts_of(int items, int each)
{
  return (items + each - 1) / each;
}

/// Of one end of an exchange, there and back, in single precision.
double cost_of_end(double messages, double values)
{
  return LATENCY + 2 * COST_OF_MESSAGE * messages +
         values * (COST_OF_COPY + sizeof(float) * COST_OF_BYTE);
}

/// The number of ranks, up to the `most`, for some items that has the least cost_of(ranks, items of
/// each), and that cost.
template <typename CostOf>
std::pair<int, double> cheapest_count(int items, int most, const CostOf &cost_of)
{
  std::pair<int, double> best{0, HUGE_VAL};
  for (int each = parts_of(items, most); each <= items; each += 1 + each / 4) {
    const int ranks = parts_of(items, each);
    if (const double cost = cost_of(ranks, each); cost < best.second) best = {ranks, cost};
  }
  return best;
}

/// The points that the sites of a typical rank touch.
Vec3 patch_of(const TransformShape &shape, int ranks)
{
  const Vec3 size{1.0 * shape.size[0], 1.0 * shape.size[1], shape.has_layers ? 0.0 : shape.size[2]};
  const Vec3 cuts = even_cuts(size, ranks);
  Vec3 patch{};
  for (int axis = 0; axis < 3; ++axis)
    patch[axis] = std::min(size[axis] / cuts[axis] + shape.window_width, 1.0 * shape.size[axis]);
  if (shape.has_layers) patch[2] = shape.size[2];
  return patch;
}

/// With the whole time of a pass as its delay.
RankGrid fastest_with(int stacked, const TransformShape &shape, const Vec3 &patch, int ranks)
{
  const double planes = parts_of(shape.size[2], stacked), ny = shape.size[1];
  const double waves = shape.waves_in_x, length = shape.lengths[1];
  const double points = patch[0] * patch[1] * patch[2];
  const double layers_met = std::min<double>(stacked, patch[2] / planes + 1);

  const auto [rows, of_rows] =
      cheapest_count(shape.size[1], ranks / stacked, [&](int count, int each) {
        const double sent = layers_met * std::min<double>(count, patch[1] / each + 1);
        const double senders_each = 1.0 * ranks / (count * stacked);
        return cost_of_end(sent, points) + cost_of_end(sent * senders_each, points * senders_each) +
               COST_ALONG_X * shape.lengths[0] * each * planes +
               cost_of_end(count, 2 * waves * each * planes);
      });
  const auto [lines, of_lines] =
      cheapest_count(shape.waves_in_x, ranks / stacked, [&](int count, int each) {
        const double values = each * length * planes;
        return cost_of_end(count, 2 * each * ny * planes) + (COST_ALONG_Y + COST_ALONG_Z) * values +
               (stacked > 1 ? 2 * cost_of_end(stacked, 2 * values) : 0);
      });
  return {rows, lines, stacked, of_rows + of_lines};
}

/// Which of so many tasks a place has, if they are spread evenly over all places.
std::optional<int> task_at(std::int64_t place, std::int64_t places, std::int64_t tasks)
{
  const std::int64_t task = (place * tasks + places - 1) / places;
  if (task >= tasks || task * places / tasks != place) return std::nullopt;
  return static_cast<int>(task);
}

}  // namespace

Vec3 even_cuts(const Vec3 &lengths, int ranks)
{
  Vec3 sorted = lengths;
  std::sort(sorted.rbegin(), sorted.rend());
  double side = sorted[0] / ranks;  // if only the longest is cut
  if (side < sorted[1]) side = std::sqrt(side * sorted[1]);
  if (side < sorted[2]) side = std::cbrt(side * side * sorted[2]);
  Vec3 cuts{1, 1, 1};
  for (int axis = 0; axis < 3 && side > 0; ++axis) cuts[axis] = std::max(lengths[axis] / side, 1.0);
  return cuts;
}

RankGrid fastest_rank_grid(const TransformShape &shape, int ranks)
{
  if (ranks == 1) return {};
  const Vec3 patch = patch_of(shape, ranks);
  RankGrid best = fastest_with(1, shape, patch, ranks);
  for (int stacked = 2; stacked <= std::min(ranks, shape.size[2]); stacked += 1 + stacked / 4)
    if (const RankGrid grid = fastest_with(stacked, shape, patch, ranks); grid.delay < best.delay)
      best = grid;
  const double work =
      shape.size[2] * (COST_ALONG_X * shape.lengths[0] * shape.size[1] +
                       (COST_ALONG_Y + COST_ALONG_Z) * shape.waves_in_x * shape.lengths[1]);
  best.delay -= work / ranks;
  return best;
}

// If there are ranks enough, lines go to others than rows do, which can then take their messages
// while those are still being sent. If not, a rank keeps some of its waves.
TransformBricks bricks_of_rank(const TransformShape &shape, const RankGrid &grid,
                               const Decomposition &decomposition)
{
  const Communicator comm = decomposition.comm();
  const auto [lo, hi] = decomposition.subdomain();
  const Vec3 key{lo[1] + hi[1], lo[2] + hi[2], 1.0 * comm.rank()};
  const std::vector<Vec3> keys = gather_from_ranks(comm, std::vector{key});
  const auto place =
      std::count_if(keys.begin(), keys.end(), [&](const Vec3 &other) { return other < key; });

  TransformBricks bricks;
  const int stacked = grid.stacked;
  if (const auto task = task_at(place, comm.size(), std::int64_t{1} * grid.rows * stacked))
    bricks.rows =
        Brick{{}, shape.size}.part(1, *task / stacked, grid.rows).part(2, *task % stacked, stacked);
  const bool are_enough = std::int64_t{grid.rows + grid.lines} * stacked <= comm.size();
  if (const auto task = task_at(are_enough ? comm.size() - 1 - place : place, comm.size(),
                                std::int64_t{1} * grid.lines * stacked)) {
    bricks.lines = Brick{{}, {shape.waves_in_x, shape.size[1], shape.size[2]}}
                       .part(0, *task / stacked, grid.lines)
                       .part(2, *task % stacked, stacked);
    bricks.columns = Brick{{}, {shape.lengths[1], shape.waves_in_x, shape.size[2]}}
                         .part(1, *task / stacked, grid.lines)
                         .part(0, *task % stacked, stacked);
  }
  return bricks;
}

}  // namespace sog2d
