#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "near/cluster_grid.h"
#include "near/pair_selection.h"
#include "support/per_thread.h"

namespace sog2d {

/// For each owned cluster, the clusters that hold partners of its sites. Each pair is listed once.
struct PairList {
  static constexpr std::size_t MOST_CLUSTERS = std::size_t{1} << 27;

  /// Empty ones at the end, since loops take several at once.
  static constexpr std::size_t SPARE_ENTRIES = 8;

  /// Covers the rounding of distances in single precision.
  static constexpr double REACH_MARGIN = 1 + 1e-5;

  struct Entry {
    std::uint32_t cluster;
    /// A bit for each pair: one for each partner of the row's first site, then of the next.
    std::uint32_t pairs;

    [[nodiscard]] const std::uint8_t *bytes_of_pairs() const
    {
      return reinterpret_cast<const std::uint8_t *>(&pairs);
    }
  };

  /// Its entries are in the order of their clusters.
  struct Row {
    std::uint32_t cluster;
    std::uint32_t length;
    std::size_t start;
    bool is_shared;  ///< see PairSelection::ghosts_are_shared
  };

  /// Bonded pairs are in no row, and are listed however far apart they are.
  struct BondedPair {
    std::uint32_t slot_i;
    std::uint32_t slot_j;
    int i;
    int j;
    int level;
  };

  /// What one thread has found, in the order of the clusters.
  struct Section {
    std::vector<Row> rows;
    std::vector<Entry> entries;
    std::vector<BondedPair> bonded;

    [[nodiscard]] Span<const Row> rows_of(const Range &clusters) const;
    [[nodiscard]] Span<const BondedPair> bonded_of(const Range &clusters) const;
    [[nodiscard]] Span<const Entry> entries_of(const Row &row) const
    {
      return {entries.data() + row.start, row.length};
    }
    void clear() { rows.clear(), entries.clear(), bonded.clear(); }
    [[nodiscard]] std::size_t bytes() const { return bytes_of(rows, entries, bonded); }
  };
  using Subset = PerThread<Section>;

  /// One thread's part in a sum. These are ranges of clusters.
  struct Share {
    Range owned;   ///< whose pairs it sums, and whose results it hands out
    Range ghosts;  ///< whose results it hands out too
    /// Hold those and all their partners: among the owned, and among the ghosts.
    std::array<Range, 2> reached;
  };

  /// Once the sections are filled, gives each thread equal work.
  void share_out(int threads);

  /// Calls visit(slot, slot) for the pairs in the rows of some clusters, or in every so many rows.
  template <typename Visit>
  void for_each_pair(std::size_t subset, const Range &clusters, const Visit &visit,
                     std::size_t stride = 1) const
  {
    std::size_t number = 0;
    for (const Section &section : subsets[subset])
      for (const Row &row : section.rows_of(clusters)) {
        if (number++ % stride != 0) continue;
        for (const Entry &entry : section.entries_of(row))
          for (unsigned pairs = entry.pairs; pairs != 0; pairs &= pairs - 1) {
            const unsigned pair = __builtin_ctz(pairs);
            visit(row.cluster * CLUSTER + pair / CLUSTER, entry.cluster * CLUSTER + pair % CLUSTER);
          }
      }
  }

  /// The same with the sites, in all rows.
  template <typename Visit>
  void for_each_pair_of_sites(std::size_t subset, const Visit &visit, std::size_t stride = 1) const
  {
    for_each_pair(
        subset, {0, owned_clusters},
        [&](std::size_t i, std::size_t j) { visit(grid.site_in(i), grid.site_in(j)); }, stride);
  }

  [[nodiscard]] std::size_t entry_count(std::size_t subset) const;
  [[nodiscard]] std::size_t pair_count() const;
  [[nodiscard]] std::size_t bytes() const;

  ClusterGrid grid;
  Range owned_strips;
  Range ghost_strips;
  std::size_t owned_clusters = 0;  ///< which come first
  std::vector<Subset> subsets;     ///< one for each of the selection's
  std::vector<Share> shares;
};

}  // namespace sog2d
