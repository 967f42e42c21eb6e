#include "near/row_finder.h"

#include <algorithm>
#include <cmath>

#include "support/vector_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "near/row_finder.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "near/tile-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sog2d::HWY_NAMESPACE {

/// For each candidate, finds its open pairs with the first that are within reach.
void sift(const Cluster *clusters, Span<const std::uint32_t> candidates,
          const std::uint16_t *open_pairs, float reach2, PairList::Entry *found)
{
  using T = Tile<float>;
  const Cluster &own = clusters[candidates[0]];
  std::size_t sites = 0;
  while (sites < CLUSTER && own.has(sites)) ++sites;
  const unsigned of_sites = (1U << sites * CLUSTER) - 1;

  for (std::size_t lane = 0; lane < CLUSTER; lane += T::SITES) {
    const Origin<float, std::int32_t> origin(&own.places[lane]);
    for (std::size_t n = 0; n < candidates.size(); ++n) {
      const std::uint32_t cluster = candidates[n];
      unsigned within = lane == 0 ? 0 : found[n].pairs;
      for (std::size_t v = 0; v < T::VECTORS; ++v)
        within |= T::bits_of(origin.distance2(clusters[cluster].places.data(), v) < T::all(reach2))
                  << (lane * CLUSTER + v * T::LANES);
      found[n] = {cluster, within & open_pairs[cluster] & of_sites};
    }
  }
}

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sog2d {

HWY_EXPORT(sift);

namespace {

using Entry = PairList::Entry;

/// The pairs of a cluster with itself in which the site comes before the partner.
constexpr unsigned IN_ORDER = 0x08CE;

/// Returns how many are left. It reads ahead of its stores, whose places are known late.
std::size_t drop_empty(Span<Entry> entries)
{
  constexpr std::size_t AT_ONCE = PairList::SPARE_ENTRIES;
  std::fill_n(entries.end(), AT_ONCE, Entry{});
  Entry *next = entries.begin();
  for (const Entry *first = next; first < entries.end(); first += AT_ONCE) {
    std::array<Entry, AT_ONCE> some;
    std::copy_n(first, AT_ONCE, some.begin());
    for (const Entry entry : some) *next = entry, next += entry.pairs != 0 ? 1 : 0;
  }
  return next - entries.begin();
}

}  // namespace

void RowFinder::find(PairList &list, const Inventory &inventory, Span<const double> reaches,
                     const Thread &thread)
{
  list_ = &list, inventory_ = &inventory, selection_ = &inventory.selection();
  section_ = thread.number;
  const ClusterGrid &grid = list.grid;
  open_pairs_ = inventory.pairs_of_sites();
  candidates_.resize(grid.clusters.size() + 1);
  found_.resize(grid.clusters.size() + PairList::SPARE_ENTRIES);
  for (PairList::Subset &subset : list.subsets) subset[section_].clear();

  const Range mine = thread.share_of(list.owned_clusters);
  for (const Slice &strip : grid.strips_in(list.owned_strips))
    for (const Slice &column : grid.columns_of(strip))
      if (mine.contains((column.first + column.last) / 2)) add_column(strip, column, reaches);
  for (PairList::Subset &subset : list.subsets) {
    std::vector<Entry> &entries = subset[section_].entries;
    entries.resize(entries.size() + PairList::SPARE_ENTRIES);
  }
}

void RowFinder::add_column(const Slice &strip, const Slice &column, Span<const double> reaches)
{
  near_columns_.clear();
  find_near_columns(strip, column, list_->owned_strips);
  find_near_columns(strip, column, list_->ghost_strips);
  for (std::uint32_t cluster = column.first, last = 0; cluster < column.last; cluster = last) {
    last = cluster + sharing_candidates(column, cluster);
    const Span<const std::uint32_t> candidates = find_candidates(cluster, last);
    for (std::uint32_t n = 0; n < last - cluster; ++n)
      for (std::size_t subset = 0; subset < reaches.size(); ++subset)
        add_rows(wanted_among(candidates.after(n), subset), subset, reaches[subset]);
  }
}

// Of two owned clusters the earlier lists the pair, so earlier columns are left out.
void RowFinder::find_near_columns(const Slice &strip, const Slice &column, Range among)
{
  const ClusterGrid &grid = list_->grid;
  const double reach = PairList::REACH_MARGIN * list_->grid.reach;
  for (const Slice &other_strip : overlapping(grid.strips_in(among), strip.span.widened(reach))) {
    if (&other_strip < &strip) continue;
    const double left2 = square(reach) - square(strip.span.gap_to(other_strip.span));
    const Interval span = column.span.widened(std::sqrt(std::max(left2, 0.0)));
    for (const Slice &other : overlapping(grid.columns_of(other_strip), span)) {
      if (&other < &column) continue;
      const double height2 = left2 - square(column.span.gap_to(other.span));
      const Span<const Slice> layers = grid.layers_of(other);
      near_columns_.push_back({layers.begin(), layers.end(), std::sqrt(std::max(height2, 0.0))});
    }
  }
}

// Two clusters make about a cube, and share their candidates. Across a wide gap they must not, as
// the count of ticks would wrap around.
std::uint32_t RowFinder::sharing_candidates(const Slice &column, std::uint32_t first) const
{
  const Span<const Slice> layers = list_->grid.layers_of(column).after(first - column.first);
  const double widest = ClusterGrid::LONGEST * list_->grid.reach;
  return layers.size() > 1 && layers[0].span.gap_to(layers[1].span) < widest ? 2 : 1;
}

// The clusters of a column come by rising z, so each near column is passed through once.
Span<const std::uint32_t> RowFinder::find_candidates(std::uint32_t first, std::uint32_t last)
{
  NearColumn &own = near_columns_.front();
  own.first += first - own.first->first;
  const Interval heights{own.first->span.low, own.first[last - first - 1].span.high};
  own.first += last - first;
  Inventory::Bits wanted = 0;
  std::uint32_t *next = candidates_.data();
  for (std::uint32_t cluster = first; cluster < last; *next++ = cluster++)
    for (std::size_t subset = 0; subset < list_->subsets.size(); ++subset)
      wanted |= inventory_->partners_of(cluster, subset).some;

  std::uint32_t *const others = next;
  for (NearColumn &column : near_columns_) {
    const Interval span = heights.widened(column.height);
    const Slice *layer = column.first, *const end = column.last;
    while (layer != end && layer->span.high < span.low) ++layer;
    for (column.first = layer; layer != end && layer->span.low <= span.high; ++layer)
      *next++ = layer->first;
  }
  if (wanted != inventory_->present())
    next = std::remove_if(others, next, [&](std::uint32_t cluster) {
      return (inventory_->contents_of(cluster).class_bits & wanted) == 0;
    });
  return {candidates_.data(), static_cast<std::size_t>(next - candidates_.data())};
}

/// The first candidate and those with which it may have pairs in a subset, or none.
Span<const std::uint32_t> RowFinder::wanted_among(Span<const std::uint32_t> candidates,
                                                  std::size_t subset)
{
  if (list_->subsets.size() == 1) return candidates;
  const Inventory::Bits wanted = inventory_->partners_of(candidates[0], subset).some;
  if (wanted == 0) return {};
  if (wanted == inventory_->present()) return candidates;
  wanted_candidates_.resize(candidates_.size());
  std::uint32_t *next = wanted_candidates_.data();
  *next++ = candidates[0];
  for (const std::uint32_t cluster : candidates.after(1))
    *next = cluster, next += (inventory_->contents_of(cluster).class_bits & wanted) != 0 ? 1 : 0;
  return {wanted_candidates_.data(), static_cast<std::size_t>(next - wanted_candidates_.data())};
}

/// Of the first candidate.
void RowFinder::add_rows(Span<const std::uint32_t> candidates, std::size_t subset, double reach)
{
  if (candidates.empty()) return;
  const std::uint32_t cluster = candidates[0];
  closed_.assign(1, {cluster, open_pairs_[cluster] & ~IN_ORDER});
  open_pairs_[cluster] &= IN_ORDER;
  set_bonded_apart(cluster, subset);
  const auto reach2 =
      static_cast<float>(square(PairList::REACH_MARGIN * reach / list_->grid.tick()));
  HWY_DYNAMIC_DISPATCH(sift)
  (list_->grid.clusters.data(), candidates, open_pairs_.data(), reach2, found_.data());
  for (const Entry &closed : closed_) open_pairs_[closed.cluster] |= closed.pairs;
  const std::size_t count =
      drop_excluded(cluster, subset, drop_empty({found_.data(), candidates.size()}));

  auto &[rows, entries, bonded] = list_->subsets[subset][section_];
  const std::size_t start = entries.size();
  if (entries.size() + count > entries.capacity())
    entries.reserve(entries.size() + entries.size() / 4 + 100 * count);
  entries.insert(entries.end(), found_.data(), found_.data() + count);
  std::size_t unshared = count;
  if (selection_->ghosts_are_shared)
    while (unshared > 0 && found_[unshared - 1].cluster >= list_->owned_clusters) --unshared;
  if (unshared > 0) rows.push_back({cluster, static_cast<std::uint32_t>(unshared), start, false});
  if (unshared < count)
    rows.push_back({cluster, static_cast<std::uint32_t>(count - unshared), start + unshared, true});
}

void RowFinder::set_bonded_apart(std::uint32_t cluster, std::size_t subset)
{
  const Cluster &own = list_->grid.clusters[cluster];
  for (std::size_t lane = 0; lane < CLUSTER && own.has(lane); ++lane) {
    const int site = own.sites[lane];
    const auto own_slot = static_cast<std::uint32_t>(cluster * CLUSTER + lane);
    for (const auto &[partner, level] : selection_->bonds_of(site)) {
      if (inventory_->slot_of(partner) < static_cast<int>(own_slot)) continue;
      const std::uint32_t slot = inventory_->slot_of(partner);
      const Entry pair{slot / std::uint32_t{CLUSTER}, 1U << (lane * CLUSTER + slot % CLUSTER)};
      if (!(open_pairs_[pair.cluster] & pair.pairs) || !selection_->allows(site, partner, subset))
        continue;
      open_pairs_[pair.cluster] &= ~pair.pairs;
      closed_.push_back(pair);
      list_->subsets[subset][section_].bonded.push_back({own_slot, slot, site, partner, level});
    }
  }
}

std::size_t RowFinder::drop_excluded(std::uint32_t cluster, std::size_t subset, std::size_t count)
{
  const Inventory::Bits restricted = inventory_->partners_of(cluster, subset).restricted;
  if (restricted == 0 || count == 0) return count;
  const Inventory::Contents own = inventory_->contents_of(cluster);
  // For each class of partner, the bits of its pairs in the first lane.
  allowed_.assign(selection_->subsets[subset].kinds.size(), {});
  for (std::size_t lane = 0; lane < CLUSTER; ++lane)
    for (std::size_t partner = 0; partner < allowed_.size(); ++partner) {
      const PairSelection::Rule rule = selection_->subsets[subset].rule(own.classes[lane], partner);
      allowed_[partner].between_molecules |= (rule & PairSelection::BETWEEN_MOLECULES ? 1U : 0U)
                                             << lane * CLUSTER;
      allowed_[partner].within_molecule |= (rule & PairSelection::WITHIN_MOLECULE ? 1U : 0U)
                                           << lane * CLUSTER;
    }

  const Cluster *clusters = list_->grid.clusters.data();
  for (Entry &entry : Span<Entry>(found_.data(), count)) {
    const Inventory::Contents &other = inventory_->contents_of(entry.cluster);
    if ((other.class_bits & restricted) == 0) continue;
    unsigned between = 0, within = 0;
    for (std::size_t lane = 0; lane < CLUSTER; ++lane) {
      between |= allowed_[other.classes[lane]].between_molecules << lane;
      within |= allowed_[other.classes[lane]].within_molecule << lane;
    }
    if ((own.molecules & other.molecules) != 0)
      for (unsigned doubtful = entry.pairs & (between ^ within); doubtful != 0;
           doubtful &= doubtful - 1) {
        const unsigned pair = __builtin_ctz(doubtful);
        const bool is_within = selection_->molecules[clusters[cluster].sites[pair / CLUSTER]] ==
                               selection_->molecules[clusters[entry.cluster].sites[pair % CLUSTER]];
        between ^= unsigned{is_within} << pair;
      }
    entry.pairs &= between;
  }
  return drop_empty({found_.data(), count});
}

}  // namespace sog2d
#endif
