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

  /// One for each of the selection's.
  struct Subset {
    std::vector<Row> rows;
    std::vector<Entry> entries;
    std::vector<BondedPair> bonded;
  };

  ClusterGrid grid;
  std::vector<Subset> subsets;
  double reach = 0;  ///< the longest

  /// Calls visit(i, j) for the pairs in the rows, or in every so many rows.
  template <typename Visit>
  void for_each_pair(std::size_t subset, const Visit &visit, std::size_t stride = 1) const
  {
    const Entry *entries = subsets[subset].entries.data();
    std::size_t number = 0;
    for (const Row &row : subsets[subset].rows) {
      for (const Entry &entry : Span(entries, number++ % stride == 0 ? row.length : 0))
        for (unsigned pairs = entry.pairs; pairs != 0; pairs &= pairs - 1) {
          const unsigned pair = __builtin_ctz(pairs);
          visit(grid.clusters()[row.cluster].sites[pair / CLUSTER],
                grid.clusters()[entry.cluster].sites[pair % CLUSTER]);
        }
      entries += row.length;
    }
  }

  [[nodiscard]] std::size_t pair_count() const
  {
    std::size_t count = 0;
    for (const Subset &subset : subsets) {
      count += subset.bonded.size();
      for (const Entry entry : subset.entries) count += __builtin_popcount(entry.pairs);
    }
    return count;
  }

  [[nodiscard]] std::size_t bytes() const
  {
    std::size_t sum = grid.bytes();
    for (const auto &[rows, entries, bonded] : subsets) sum += bytes_of(rows, entries, bonded);
    return sum;
  }
};

}  // namespace sog2d
