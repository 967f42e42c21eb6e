#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "near/cluster_grid.h"
#include "near/pair_selection.h"

namespace sog2d {

/// For each owned cluster, the clusters that hold partners of its sites. Each pair is listed once.
struct PairList {
  static constexpr std::size_t MOST_CLUSTERS = std::size_t{1} << 27;

  /// Empty ones at the end, since loops take several at once.
  static constexpr std::size_t SPARE_ENTRIES = 8;

  struct Entry {
    std::uint32_t cluster;
    /// A bit for each pair: one for each partner of the row's first site, then of the next.
    std::uint32_t pairs;

    [[nodiscard]] const std::uint8_t *bytes_of_pairs() const
    {
      return reinterpret_cast<const std::uint8_t *>(&pairs);
    }
  };

  /// Its entries follow those of the row before.
  struct Row {
    std::uint32_t cluster;
    std::uint32_t length;
    bool is_shared;  ///< see PairSelection::ghosts_are_shared
  };

  /// Bonded pairs are in no row, and are listed however far apart they are.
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
        for (unsigned pairs = entry->pairs; pairs != 0; pairs &= pairs - 1) {
          const unsigned pair = __builtin_ctz(pairs);
          visit(grid.clusters()[row.cluster].sites[pair / CLUSTER],
                grid.clusters()[entry->cluster].sites[pair % CLUSTER]);
        }
  }

  [[nodiscard]] std::size_t pair_count() const
  {
    std::size_t count = bonded.size();
    for (const Entry entry : entries) count += __builtin_popcount(entry.pairs);
    return count;
  }

  [[nodiscard]] std::size_t bytes() const { return grid.bytes() + bytes_of(rows, entries, bonded); }
};

}  // namespace sog2d
