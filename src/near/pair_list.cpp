#include "near/pair_list.h"

#include <algorithm>

namespace sog2d {
namespace {

template <typename Record, typename ClusterOf>
Span<const Record> those_of(const std::vector<Record> &records, const Range &clusters,
                            const ClusterOf &cluster_of)
{
  const auto first_from = [&](std::size_t cluster) -> std::size_t {
    const auto is_before = [&](const Record &record) { return cluster_of(record) < cluster; };
    if (records.empty() || !is_before(records.front())) return 0;
    if (is_before(records.back())) return records.size();
    return std::partition_point(records.begin(), records.end(), is_before) - records.begin();
  };
  return Span<const Record>(records).at({first_from(clusters.first), first_from(clusters.last)});
}

/// What the clusters before one take, in the time of an entry.
std::size_t work_before(const PairList &list, std::size_t cluster)
{
  constexpr std::size_t OF_ROW = 16, OF_BONDED_PAIR = 2;
  std::size_t work = 0;
  for (const PairList::Subset &subset : list.subsets)
    for (const PairList::Section &section : subset) {
      const Span<const PairList::Row> rows = section.rows_of({0, cluster});
      work += OF_ROW * rows.size() + OF_BONDED_PAIR * section.bonded_of({0, cluster}).size();
      if (!rows.empty()) work += rows[rows.size() - 1].start + rows[rows.size() - 1].length;
    }
  return work;
}

/// The first cluster of a thread.
std::size_t start_of(const PairList &list, const Thread &thread)
{
  if (thread.number == thread.count) return list.owned_clusters;
  const std::size_t wanted = thread.share_of(work_before(list, list.owned_clusters)).first;
  Range open{0, list.owned_clusters};
  while (!open.empty()) {
    const std::size_t middle = open.first + open.size() / 2;
    if (work_before(list, middle) < wanted)
      open.first = middle + 1;
    else
      open.last = middle;
  }
  return open.first;
}

std::array<Range, 2> reached_by(const PairList &list, const PairList::Share &share)
{
  std::array<Range, 2> reached{share.owned, share.ghosts};
  const auto reach = [&](std::size_t cluster) {
    Range &range = reached[cluster < list.owned_clusters ? 0 : 1];
    range = range.joined({cluster, cluster + 1});
  };
  for (const PairList::Subset &subset : list.subsets)
    for (const PairList::Section &section : subset) {
      for (const PairList::BondedPair &pair : section.bonded_of(share.owned))
        reach(pair.slot_j / CLUSTER);
      for (const PairList::Row &row : section.rows_of(share.owned)) {
        const Span<const PairList::Entry> entries = section.entries_of(row);
        const PairList::Entry *ghosts = std::partition_point(
            entries.begin(), entries.end(),
            [&](const PairList::Entry &entry) { return entry.cluster < list.owned_clusters; });
        if (ghosts != entries.begin()) reach(ghosts[-1].cluster);
        if (ghosts != entries.end()) reach(ghosts->cluster), reach(entries.end()[-1].cluster);
      }
    }
  return reached;
}

}  // namespace

Span<const PairList::Row> PairList::Section::rows_of(const Range &clusters) const
{
  return those_of(rows, clusters, [](const Row &row) { return row.cluster; });
}

Span<const PairList::BondedPair> PairList::Section::bonded_of(const Range &clusters) const
{
  return those_of(bonded, clusters, [](const BondedPair &pair) { return pair.slot_i / CLUSTER; });
}

void PairList::share_out(int threads)
{
  const Range owned{0, owned_clusters}, ghosts{owned_clusters, grid.clusters.size()};
  shares.assign(threads, {owned, ghosts, {owned, ghosts}});
  if (threads == 1) return;
  on_threads(threads, [&](Thread thread) {
    Share &share = shares[thread.number];
    share.owned = {start_of(*this, thread), start_of(*this, {thread.number + 1, threads})};
    share.ghosts = thread.share_of(ghosts);
    share.reached = reached_by(*this, share);
  });
}

std::size_t PairList::entry_count(std::size_t subset) const
{
  std::size_t count = 0;
  for (const Section &section : subsets[subset]) count += section.entries.size() - SPARE_ENTRIES;
  return count;
}

std::size_t PairList::pair_count() const
{
  const auto in_sections_of = [&](Thread thread) {
    std::size_t count = 0;
    for (const Subset &subset : subsets) {
      const Section &section = subset[thread.number];
      count += section.bonded.size();
      for (const Entry entry : section.entries) count += __builtin_popcount(entry.pairs);
    }
    return count;
  };
  if (subsets.empty()) return 0;
  return join_on_threads(subsets.front().size(), in_sections_of,
                         [](std::size_t &some, std::size_t more) { some += more; });
}

std::size_t PairList::bytes() const
{
  std::size_t sum = grid.bytes();
  for (const Subset &subset : subsets) sum += subset.bytes();
  return sum;
}

}  // namespace sog2d
