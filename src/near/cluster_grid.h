#pragma once

// Sorts sites into compact clusters of four, after Páll and Hess, Comput. Phys. Commun. 184, 2641
// (2013): into strips in y, each strip into columns in x, and each column by z. Nothing is stored
// for empty space.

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

class ClusterGrid {
 public:
  struct Strips {
    std::size_t first = 0;
    std::size_t last = 0;
  };

  /// No cluster is longer than this many reaches along any axis.
  static constexpr double LONGEST = 3;

  /// Starts again, with columns of about this width.
  void clear(double width, double reach);

  /// Adds clusters that hold these sites and no others. `x` has three numbers for each site.
  Strips add(const double *x, Span<const int> members);

  [[nodiscard]] Span<const Slice> strips(const Strips &some) const
  {
    return {strips_.data() + some.first, some.last - some.first};
  }
  [[nodiscard]] Span<const Slice> columns_of(const Slice &strip) const
  {
    return {columns_.data() + strip.first, strip.last - strip.first};
  }
  [[nodiscard]] Span<const Slice> layers_of(const Slice &column) const
  {
    return {layers_.data() + column.first, column.last - column.first};
  }
  [[nodiscard]] Span<const Cluster> clusters() const
  {
    return {clusters_.data(), clusters_.size()};
  }
  /// Counts the distances between any clusters whose slices are within reach of each other.
  [[nodiscard]] double tick() const { return tick_for(4 * (LONGEST + 1) * reach_); }
  [[nodiscard]] int site_in(std::size_t slot) const
  {
    return clusters_[slot / CLUSTER].sites[slot % CLUSTER];
  }

  [[nodiscard]] std::size_t bytes() const
  {
    return bytes_of(strips_, columns_, layers_, clusters_, sorted_, spare_);
  }

 private:
  struct Keyed {
    std::uint64_t key;
    int site;
    std::uint32_t group;  // its strip, and later its column
  };

  void sort_groups_along(const double *x, int axis);
  void cut_into_columns(const double *x);
  void cut_into_clusters(const double *x);

  double width_ = 0;
  double reach_ = 0;
  std::vector<Slice> strips_;
  std::vector<Slice> columns_;
  std::vector<Slice> layers_;  // the span of each cluster in z
  AlignedVector<Cluster> clusters_;
  std::vector<Keyed> sorted_;
  std::vector<Keyed> spare_;
};

/// The slices whose spans overlap `span`.
Span<const Slice> overlapping(Span<const Slice> slices, const Interval &span);

/// The width of column that makes two clusters about as tall as wide, where most `members` are.
double column_width(const double *x, Span<const int> members, double reach);

}  // namespace sog2d
