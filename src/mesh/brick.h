#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "support/geometry.h"
#include "support/range.h"

namespace sog2d {

/// The mesh points lo <= index < hi, stored with x fastest.
struct Brick {
  Index3 lo{};
  Index3 hi{};

  [[nodiscard]] int extent(int axis) const { return std::max(hi[axis] - lo[axis], 0); }
  [[nodiscard]] bool empty() const { return hi[0] <= lo[0] || hi[1] <= lo[1] || hi[2] <= lo[2]; }
  [[nodiscard]] std::size_t plane_size() const { return std::size_t{1} * extent(0) * extent(1); }
  [[nodiscard]] std::size_t volume() const { return plane_size() * extent(2); }
  [[nodiscard]] std::size_t offset_of(const Index3 &point) const
  {
    const std::size_t plane = point[2] - lo[2];
    return (plane * extent(1) + (point[1] - lo[1])) * extent(0) + (point[0] - lo[0]);
  }

  [[nodiscard]] Brick within(Brick other) const
  {
    for (int a = 0; a < 3; ++a)
      other.lo[a] = std::max(lo[a], other.lo[a]), other.hi[a] = std::min(hi[a], other.hi[a]);
    return other;
  }
  [[nodiscard]] Brick joined(Brick other) const
  {
    if (empty() || other.empty()) return empty() ? other : *this;
    for (int a = 0; a < 3; ++a)
      other.lo[a] = std::min(lo[a], other.lo[a]), other.hi[a] = std::max(hi[a], other.hi[a]);
    return other;
  }
  [[nodiscard]] bool contains(const Brick &other) const
  {
    return other.empty() || within(other) == other;
  }
  /// With other ends along one axis.
  [[nodiscard]] Brick along(int axis, int first, int last) const
  {
    Brick other = *this;
    other.lo[axis] = first, other.hi[axis] = last;
    return other;
  }
  /// One of so many equal parts along an axis.
  [[nodiscard]] Brick part(int axis, int number, int count) const
  {
    const Range some = Range{0, static_cast<std::size_t>(extent(axis))}.part(number, count);
    return along(axis, lo[axis] + static_cast<int>(some.first),
                 lo[axis] + static_cast<int>(some.last));
  }
  bool operator==(const Brick &other) const { return lo == other.lo && hi == other.hi; }
};

/// Calls use(part, shift) for each part of a brick that lies in `home` once a shift by whole
/// periods is taken off. An axis with no period has 0.
template <typename Use>
void for_each_overlap(const Brick &brick, const Brick &home, const Index3 &periods, const Use &use)
{
  if (brick.empty() || home.empty()) return;
  Index3 first{}, last{}, step{};
  for (int a = 0; a < 3; ++a) {
    step[a] = std::max(periods[a], 1);
    while (periods[a] > 0 && home.hi[a] + first[a] - step[a] > brick.lo[a]) first[a] -= step[a];
    while (periods[a] > 0 && home.hi[a] + first[a] <= brick.lo[a]) first[a] += step[a];
    last[a] = periods[a] > 0 ? brick.hi[a] - home.lo[a] : 1;
  }
  for (int z = first[2]; z < last[2]; z += step[2])
    for (int y = first[1]; y < last[1]; y += step[1])
      for (int x = first[0]; x < last[0]; x += step[0]) {
        const Brick part = brick.within({{home.lo[0] + x, home.lo[1] + y, home.lo[2] + z},
                                         {home.hi[0] + x, home.hi[1] + y, home.hi[2] + z}});
        if (!part.empty()) use(part, Index3{x, y, z});
      }
}

/// Some of the planes of a mesh, as runs of neighbours in rising order.
class PlaneSet {
 public:
  PlaneSet() = default;
  explicit PlaneSet(int all) : runs_{{0, all}} {}

  /// Past the last that it has.
  void add(int plane)
  {
    if (runs_.empty() || runs_.back()[1] != plane) runs_.push_back({plane, plane});
    ++runs_.back()[1];
  }
  void clear() { runs_.clear(); }

  [[nodiscard]] bool has(int plane) const
  {
    const auto run = std::partition_point(runs_.begin(), runs_.end(),
                                          [=](const auto &ends) { return ends[1] <= plane; });
    return run != runs_.end() && (*run)[0] <= plane;
  }

  /// Calls use(part) for each part of a brick that is in a run.
  template <typename Use>
  void for_each_part(const Brick &brick, const Use &use) const
  {
    for (const auto &[first, last] : runs_)
      if (const Brick part = brick.within(brick.along(2, first, last)); !part.empty()) use(part);
  }

 private:
  std::vector<std::array<int, 2>> runs_;
};

}  // namespace sog2d
