#pragma once

// Sites in clusters, columns and strips. Nothing is stored for empty space.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "support/aligned_vector.h"
#include "support/geometry.h"
#include "support/span.h"

namespace sog2d {

constexpr std::size_t CLUSTER = 4;

/// A length in whole ticks, whose count wraps around. The difference of two counts is exact if the
/// places are close, in a box of any size and anywhere.
inline std::int32_t in_ticks(double length, double per_tick)
{
  return static_cast<std::int32_t>(static_cast<std::int64_t>(length * per_tick));
}

/// The shortest tick that counts distances up to this. A power of two scales without rounding.
inline double tick_for(double longest)
{
  return std::ldexp(1.0, std::ilogb(longest) + 1 - 31);
}

/// A site's slot is its cluster times CLUSTER, plus its lane.
struct alignas(64) Cluster {
  static constexpr int EMPTY = -1;

  [[nodiscard]] bool has(std::size_t lane) const { return sites[lane] != EMPTY; }

  /// Runs of x, y and z at the time of sorting, in the grid's ticks.
  std::array<std::int32_t, 3 * CLUSTER> places;
  std::array<int, CLUSTER> sites;  ///< empty lanes come last
};

/// A strip, column or cluster. The ends of its span rise from one to the next in its parent.
struct Slice {
  Interval span;
  std::uint32_t first = 0;  ///< of its columns or clusters
  std::uint32_t last = 0;   ///< one past
};

struct ClusterGrid {
  /// No cluster is longer than this many reaches along any axis.
  static constexpr double LONGEST = 3;

  void clear(double new_reach)
  {
    reach = new_reach;
    strips.clear(), columns.clear(), layers.clear(), clusters.clear();
  }

  [[nodiscard]] Span<const Slice> strips_in(const Range &some) const
  {
    return Span<const Slice>(strips).at(some);
  }
  [[nodiscard]] Span<const Slice> columns_of(const Slice &strip) const
  {
    return {columns.data() + strip.first, strip.last - strip.first};
  }
  [[nodiscard]] Span<const Slice> layers_of(const Slice &column) const
  {
    return {layers.data() + column.first, column.last - column.first};
  }
  /// Counts the distances between any clusters whose slices are within reach of each other.
  [[nodiscard]] double tick() const { return tick_for(4 * (LONGEST + 1) * reach); }
  [[nodiscard]] int site_in(std::size_t slot) const
  {
    return clusters[slot / CLUSTER].sites[slot % CLUSTER];
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(strips, columns, layers, clusters); }

  double reach = 0;  ///< of the longest pairs that are listed
  std::vector<Slice> strips;
  std::vector<Slice> columns;
  std::vector<Slice> layers;  ///< the span of each cluster in z
  AlignedVector<Cluster> clusters;
};

/// The slices whose spans overlap `span`.
inline Span<const Slice> overlapping(Span<const Slice> slices, const Interval &span)
{
  const Slice *first = std::partition_point(slices.begin(), slices.end(),
                                            [&](const Slice &s) { return s.span.high < span.low; });
  const Slice *last = first;
  while (last != slices.end() && last->span.low <= span.high) ++last;
  return {first, static_cast<std::size_t>(last - first)};
}

}  // namespace sog2d
