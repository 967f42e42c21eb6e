#pragma once

#include <cstddef>
#include <vector>

#include "near/cluster_sorter.h"
#include "near/row_finder.h"

namespace sog2d {

/// Makes pair lists, and keeps its buffers from one to the next.
class Search {
 public:
  /// Lists the pairs of each subset that are within its reach, and perhaps some a rounding error
  /// further. Sites at no finite place have no partners. Throws std::bad_alloc if there are too
  /// many.
  void fill(PairList &list, const PairSelection &selection, const double *x,
            Span<const double> reaches);

  /// Whether a site has moved by half the skin since.
  [[nodiscard]] bool has_drifted(const double *x) const;

  [[nodiscard]] std::size_t bytes() const
  {
    return bytes_of(owned_, ghosts_, ghosts_in_reach_) + collector_.bytes() + sorter_.bytes() +
           inventory_.bytes() + finders_.bytes();
  }

 private:
  void find_members(const double *x, const Range &sites, double reach,
                    std::vector<Member> &members);
  void find_ghosts_in_reach(const double *x, const Region &owned, double reach);
  void sort(PairList &list, const double *x, double reach);

  const PairSelection *selection_ = nullptr;
  double width_ = 0;
  std::size_t members_at_width_ = 0;
  unsigned searches_at_width_ = 0;
  std::vector<Member> owned_;
  std::vector<Member> ghosts_;
  std::vector<Member> ghosts_in_reach_;
  Collector<Member> collector_;
  ClusterSorter sorter_;
  Inventory inventory_;
  PerThread<RowFinder> finders_;
};

}  // namespace sog2d
