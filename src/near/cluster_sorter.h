#pragma once

// Sorts sites into compact clusters of four, after Páll and Hess, Comput. Phys. Commun. 184, 2641
// (2013): into strips in y, each strip into columns in x, and each column by z.

#include <cstdint>
#include <vector>

#include "near/cluster_grid.h"
#include "support/per_thread.h"

namespace sog2d {

/// A site, where it was when a list was made.
struct Member {
  Vec3 place;
  int site;
};

Region bounds_of(Span<const Member> members);

/// The width of column that makes two clusters about as tall as wide, where most `members` are.
double column_width(Span<const Member> members, double reach);

class ClusterSorter {
 public:
  /// Adds clusters that hold these members and no others, in columns of about this width. Returns
  /// their strips.
  Range add_to(ClusterGrid &grid, Span<const Member> members, const Region &bounds, double width);

  [[nodiscard]] std::size_t bytes() const { return dealer_.bytes() + bands_.bytes(); }

 private:
  struct Keyed {
    std::uint64_t key;
    std::uint32_t member;
    std::uint32_t group;  // its strip, and later its column
  };

  /// The neighbouring strips that one thread sorts.
  struct Band {
    void sort_groups_along(int axis, const Interval &span, double width);
    void cut_into_columns(ClusterGrid &to, double width);
    void cut_into_clusters(ClusterGrid &to);
    [[nodiscard]] const Vec3 &place(std::size_t n) const { return members[sorted[n].member].place; }
    [[nodiscard]] std::size_t bytes() const { return bytes_of(sorted, spare) + grid.bytes(); }

    Span<const Member> members;
    std::vector<Keyed> sorted;
    std::vector<Keyed> spare;
    ClusterGrid grid;  // unless it is the first, which adds to the whole one
  };

  void append_bands(ClusterGrid &grid);

  Dealer<Keyed> dealer_;
  PerThread<Band> bands_;
};

}  // namespace sog2d
