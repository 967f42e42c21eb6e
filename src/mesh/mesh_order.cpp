#include "mesh/mesh_order.h"

#include <cstdlib>
#include <numeric>

namespace sog2d {
namespace {

constexpr std::size_t POINTS_IN_CACHE = 1U << 18U;
constexpr Index3 TILE{8, 4, 16};

bool has_decayed(const std::vector<Placement> &placements)
{
  constexpr std::size_t SAMPLE_EVERY = 61;
  std::size_t jumps = 0;
  for (std::size_t i = 1; i < placements.size(); i += SAMPLE_EVERY) {
    const Index3 &a = placements[i - 1].first;
    const Index3 &b = placements[i].first;
    if (std::abs(a[1] - b[1]) > 2 * TILE[1] || b[0] < a[0] - 2 * TILE[0] ||
        b[0] > a[0] + 8 * TILE[0])
      ++jumps;
  }
  return 8 * jumps * SAMPLE_EVERY > placements.size();
}

}  // namespace

void MeshOrder::restore(const Brick &touched, std::vector<Placement> &placements)
{
  if (touched.volume() <= POINTS_IN_CACHE) return;
  if (sorted_.size() == placements.size() && !has_decayed(placements)) return;
  Brick tiles;
  for (int axis = 0; axis < 3; ++axis) tiles.hi[axis] = touched.extent(axis) / TILE[axis] + 1;
  const auto tile_of = [&](const Placement &placement) {
    Index3 tile{};
    for (int axis = 0; axis < 3; ++axis)
      tile[axis] = (placement.first[axis] - touched.lo[axis]) / TILE[axis];
    return tiles.offset_of(tile);
  };
  starts_.assign(tiles.volume() + 1, 0);
  for (const Placement &placement : placements) ++starts_[tile_of(placement) + 1];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  sorted_.resize(placements.size());
  for (const Placement &placement : placements) sorted_[starts_[tile_of(placement)]++] = placement;
  placements.swap(sorted_);
}

}  // namespace sog2d
