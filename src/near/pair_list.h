#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "near/cluster_grid.h"
#include "near/pair_selection.h"

namespace sog2d {

/// For each owned site, the clusters that hold its partners. Each pair is listed once.
struct PairList {
  /// A cluster, and below it a bit for each lane that holds a partner.
  using Entry = std::uint32_t;
  static constexpr unsigned LANE_BITS = CLUSTER;
  static constexpr Entry LANES = (1U << LANE_BITS) - 1;
  static constexpr std::size_t MOST_CLUSTERS = std::size_t{1} << (32 - LANE_BITS);

  /// Its entries follow those of the row before.
  struct Row {
    std::uint32_t slot;
    std::uint32_t length;
    bool is_shared;  ///< see PairSelection::ghosts_are_shared
  };

  /// Bonded pairs are in no row.
  struct BondedPair {
    int i;
    int j;
    int level;
  };

  ClusterGrid grid;
  std::vector<Row> rows;
  std::vector<Entry> entries;
  std::vector<BondedPair> bonded;
  double reach = 0;

  /// Calls visit(i, j) for the pairs in the rows.
  template <typename Visit>
  void for_each_pair(const Visit &visit) const
  {
    const Entry *entry = entries.data();
    for (const Row &row : rows)
      for (std::uint32_t n = 0; n < row.length; ++n, ++entry)
        for (unsigned lanes = *entry & LANES; lanes != 0; lanes &= lanes - 1)
          visit(grid.site_in(row.slot),
                grid.clusters()[*entry >> LANE_BITS].sites[__builtin_ctz(lanes)]);
  }

  [[nodiscard]] std::size_t pair_count() const
  {
    std::size_t count = bonded.size();
    for (const Entry entry : entries) count += __builtin_popcount(entry & LANES);
    return count;
  }

  [[nodiscard]] std::size_t bytes() const { return grid.bytes() + bytes_of(rows, entries, bonded); }
};

}  // namespace sog2d
