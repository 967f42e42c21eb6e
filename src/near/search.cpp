#include "near/search.h"

#include <algorithm>
#include <cmath>
#include <new>

#include "support/vector_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "near/search.cpp"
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

/// Covers the rounding of distances in single precision.
constexpr double REACH_MARGIN = 1 + 1e-5;

/// Further from the origin, in reaches, a double no longer tells neighbours apart.
constexpr double FURTHEST = 1e9;

/// Times a bit for each partner, this gives the bits of their pairs with all sites.
constexpr unsigned FOR_ALL_SITES = 0x1111;
/// The pairs of a cluster with itself in which the site comes before the partner.
constexpr unsigned IN_ORDER = 0x08CE;

std::uint64_t bit_of(std::int64_t number)
{
  return std::uint64_t{1} << static_cast<std::uint64_t>(number) % 64;
}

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

double gap_between(const Interval &a, const Interval &b)
{
  return std::max({0.0, a.low - b.high, b.low - a.high});
}

Interval widened(const Interval &span, double by)
{
  return {span.low - by, span.high + by};
}

}  // namespace

void Search::fill(PairList &list, const PairSelection &selection, const double *x,
                  Span<const double> reaches)
{
  list_ = &list, selection_ = &selection;
  list.subsets.resize(reaches.size());
  for (auto &[rows, entries, bonded] : list.subsets) rows.clear(), entries.clear(), bonded.clear();
  list.reach = *std::max_element(reaches.begin(), reaches.end());
  sort(x);
  take_stock();
  for (const Slice &strip : list.grid.strips(owned_))
    for (const Slice &column : list.grid.columns_of(strip)) {
      near_columns_.clear();
      find_near_columns(strip, column, owned_);
      find_near_columns(strip, column, ghosts_);
      for (std::uint32_t cluster = column.first, last = 0; cluster < column.last; cluster = last) {
        last = cluster + sharing_candidates(column, cluster);
        const Span<const std::uint32_t> candidates = find_candidates(cluster, last);
        for (std::uint32_t n = 0; n < last - cluster; ++n)
          for (std::size_t subset = 0; subset < reaches.size(); ++subset)
            add_rows(wanted_among(candidates.after(n), subset), subset, reaches[subset]);
      }
    }
  for (PairList::Subset &subset : list.subsets)
    subset.entries.resize(subset.entries.size() + PairList::SPARE_ENTRIES);
}

bool Search::has_drifted(const double *x) const
{
  const double most2 = square(selection_->skin / 2);
  bool has = false;
  for (std::size_t n = 0; n < members_.size(); ++n) {
    const double *now = x + std::size_t{3} * members_[n];
    const Vec3 way = minus({now[0], now[1], now[2]}, places_[n]);
    has |= !(dot(way, way) <= most2);
  }
  return has;
}

/// Returns how many are owned.
std::size_t Search::find_members(const double *x)
{
  const double furthest = FURTHEST * list_->reach;
  members_.clear(), places_.clear();
  std::size_t owned = 0;
  for (std::size_t site = 0; site < selection_->classes.size(); ++site) {
    const double *at = x + 3 * site;
    if (selection_->classes[site] == PairSelection::ABSENT ||
        !(std::abs(at[0]) + std::abs(at[1]) + std::abs(at[2]) < furthest))
      continue;
    members_.push_back(static_cast<int>(site)), places_.push_back({at[0], at[1], at[2]});
    owned += site < selection_->owned ? 1 : 0;
  }
  return owned;
}

void Search::sort(const double *x)
{
  const std::size_t owned = find_members(x);

  // The host's ghosts may reach much further than these pairs do.
  Region in_reach = Region::nothing();
  for (std::size_t n = 0; n < owned; ++n) in_reach = in_reach.joined(Region::at(places_[n]));
  for (Interval &side : in_reach.sides) side = widened(side, REACH_MARGIN * list_->reach);
  slots_.assign(selection_->classes.size(), Cluster::EMPTY);
  for (const PairSelection::Bond &bond : selection_->bonds) slots_[bond.partner] = 0;
  sorted_.clear();
  for (std::size_t n = 0; n < members_.size(); ++n)
    if (in_reach.contains(Region::at(places_[n])) || slots_[members_[n]] != Cluster::EMPTY)
      sorted_.push_back(members_[n]);

  const Span<const int> members(sorted_);
  constexpr unsigned SEARCHES_FOR_ONE_WIDTH = 100;
  if (searches_at_width_++ % SEARCHES_FOR_ONE_WIDTH == 0 || width_ > 2 * list_->reach ||
      differs(static_cast<double>(owned), static_cast<double>(members_at_width_), 0.2)) {
    width_ = column_width(x, members.first(owned), list_->reach);
    members_at_width_ = owned;
  }
  ClusterGrid &grid = list_->grid;
  grid.clear(width_, list_->reach);
  owned_ = grid.add(x, members.first(owned));
  owned_clusters_ = grid.clusters().size();
  ghosts_ = grid.add(x, members.after(owned));
  if (grid.clusters().size() > PairList::MOST_CLUSTERS) throw std::bad_alloc();
}

void Search::take_stock()
{
  const Span<const Cluster> clusters = list_->grid.clusters();
  slots_.assign(selection_->classes.size(), Cluster::EMPTY);
  contents_.assign(clusters.size(), {}), open_pairs_.assign(clusters.size(), 0);
  candidates_.resize(clusters.size() + 1), found_.resize(clusters.size() + PairList::SPARE_ENTRIES);
  for (std::size_t slot = 0; slot < clusters.size() * CLUSTER; ++slot) {
    const int site = list_->grid.site_in(slot);
    if (site == Cluster::EMPTY) continue;
    slots_[site] = static_cast<int>(slot);
    open_pairs_[slot / CLUSTER] |= FOR_ALL_SITES << slot % CLUSTER;
    Contents &contents = contents_[slot / CLUSTER];
    contents.class_bits |= bit_of(selection_->classes[site]);
    std::fill(contents.classes.begin() + slot % CLUSTER, contents.classes.end(),
              selection_->classes[site]);
    if (!selection_->molecules.empty()) contents.molecules |= bit_of(selection_->molecules[site]);
  }

  present_ = 0;
  for (const Contents &contents : contents_) present_ |= contents.class_bits;
  partners_.clear();
  for (const PairSelection::Subset &subset : selection_->subsets) {
    std::vector<Partners> &partners = partners_.emplace_back(subset.kinds.size());
    for (std::size_t i = 0; i < partners.size(); ++i)
      for (std::size_t j = 0; j < partners.size(); ++j) {
        const Bits bit = bit_of(static_cast<std::int64_t>(j)) & present_;
        if (subset.rule(i, j) != PairSelection::NONE) partners[i].some |= bit;
        if (subset.rule(i, j) != PairSelection::ALL) partners[i].restricted |= bit;
      }
  }
}

/// Of any site in a cluster.
Search::Partners Search::partners_of(std::uint32_t cluster, std::size_t subset) const
{
  Partners all;
  for (const int of_site : contents_[cluster].classes) {
    const Partners &its = partners_[subset][of_site];
    all.some |= its.some, all.restricted |= its.restricted;
  }
  return all;
}

// Of two owned clusters the earlier lists the pair, so earlier columns are left out.
void Search::find_near_columns(const Slice &strip, const Slice &column, ClusterGrid::Strips among)
{
  const ClusterGrid &grid = list_->grid;
  const double reach = REACH_MARGIN * list_->reach;
  for (const Slice &other_strip : overlapping(grid.strips(among), widened(strip.span, reach))) {
    if (&other_strip < &strip) continue;
    const double left2 = square(reach) - square(gap_between(strip.span, other_strip.span));
    const Interval span = widened(column.span, std::sqrt(std::max(left2, 0.0)));
    for (const Slice &other : overlapping(grid.columns_of(other_strip), span)) {
      if (&other < &column) continue;
      const double height2 = left2 - square(gap_between(column.span, other.span));
      const Span<const Slice> layers = grid.layers_of(other);
      near_columns_.push_back({layers.begin(), layers.end(), std::sqrt(std::max(height2, 0.0))});
    }
  }
}

// Two clusters make about a cube, and share their candidates. Across a wide gap they must not, as
// the count of ticks would wrap around.
std::uint32_t Search::sharing_candidates(const Slice &column, std::uint32_t first) const
{
  const Span<const Slice> layers = list_->grid.layers_of(column).after(first - column.first);
  const double widest = ClusterGrid::LONGEST * list_->reach;
  return layers.size() > 1 && gap_between(layers[0].span, layers[1].span) < widest ? 2 : 1;
}

// The clusters of a column come by rising z, so each near column is passed through once.
Span<const std::uint32_t> Search::find_candidates(std::uint32_t first, std::uint32_t last)
{
  NearColumn &own = near_columns_.front();
  own.first += first - own.first->first;
  const Interval heights{own.first->span.low, own.first[last - first - 1].span.high};
  own.first += last - first;
  Bits wanted = 0;
  std::uint32_t *next = candidates_.data();
  for (std::uint32_t cluster = first; cluster < last; *next++ = cluster++)
    for (std::size_t subset = 0; subset < partners_.size(); ++subset)
      wanted |= partners_of(cluster, subset).some;

  std::uint32_t *const others = next;
  for (NearColumn &column : near_columns_) {
    const Interval span = widened(heights, column.height);
    const Slice *layer = column.first, *const end = column.last;
    while (layer != end && layer->span.high < span.low) ++layer;
    for (column.first = layer; layer != end && layer->span.low <= span.high; ++layer)
      *next++ = layer->first;
  }
  if (wanted != present_)
    next = std::remove_if(others, next, [&](std::uint32_t cluster) {
      return (contents_[cluster].class_bits & wanted) == 0;
    });
  return {candidates_.data(), static_cast<std::size_t>(next - candidates_.data())};
}

/// The first candidate and those with which it may have pairs in a subset, or none.
Span<const std::uint32_t> Search::wanted_among(Span<const std::uint32_t> candidates,
                                               std::size_t subset)
{
  if (partners_.size() == 1) return candidates;
  const Bits wanted = partners_of(candidates[0], subset).some;
  if (wanted == 0) return {};
  if (wanted == present_) return candidates;
  wanted_candidates_.resize(candidates_.size());
  std::uint32_t *next = wanted_candidates_.data();
  *next++ = candidates[0];
  for (const std::uint32_t cluster : candidates.after(1))
    *next = cluster, next += (contents_[cluster].class_bits & wanted) != 0 ? 1 : 0;
  return {wanted_candidates_.data(), static_cast<std::size_t>(next - wanted_candidates_.data())};
}

/// Of the first candidate.
void Search::add_rows(Span<const std::uint32_t> candidates, std::size_t subset, double reach)
{
  if (candidates.empty()) return;
  const std::uint32_t cluster = candidates[0];
  closed_.assign(1, {cluster, open_pairs_[cluster] & ~IN_ORDER});
  open_pairs_[cluster] &= IN_ORDER;
  set_bonded_apart(cluster, subset);
  const auto reach2 = static_cast<float>(square(REACH_MARGIN * reach / list_->grid.tick()));
  HWY_DYNAMIC_DISPATCH(sift)
  (list_->grid.clusters().data(), candidates, open_pairs_.data(), reach2, found_.data());
  for (const Entry &closed : closed_) open_pairs_[closed.cluster] |= closed.pairs;
  const std::size_t count =
      drop_excluded(cluster, subset, drop_empty({found_.data(), candidates.size()}));

  auto &[rows, entries, bonded] = list_->subsets[subset];
  if (entries.size() + count > entries.capacity())
    entries.reserve(entries.size() + entries.size() / 4 + 100 * count);
  entries.insert(entries.end(), found_.data(), found_.data() + count);
  std::size_t unshared = count;
  if (selection_->ghosts_are_shared)
    while (unshared > 0 && found_[unshared - 1].cluster >= owned_clusters_) --unshared;
  if (unshared > 0) rows.push_back({cluster, static_cast<std::uint32_t>(unshared), false});
  if (unshared < count)
    rows.push_back({cluster, static_cast<std::uint32_t>(count - unshared), true});
}

void Search::set_bonded_apart(std::uint32_t cluster, std::size_t subset)
{
  const Cluster &own = list_->grid.clusters()[cluster];
  for (std::size_t lane = 0; lane < CLUSTER && own.has(lane); ++lane) {
    const int site = own.sites[lane];
    for (const auto &[partner, level] : selection_->bonds_of(site)) {
      if (slots_[partner] < slots_[site]) continue;
      const std::uint32_t slot = slots_[partner];
      const Entry pair{slot / std::uint32_t{CLUSTER}, 1U << (lane * CLUSTER + slot % CLUSTER)};
      if (!(open_pairs_[pair.cluster] & pair.pairs) || !selection_->allows(site, partner, subset))
        continue;
      open_pairs_[pair.cluster] &= ~pair.pairs;
      closed_.push_back(pair);
      list_->subsets[subset].bonded.push_back({site, partner, level});
    }
  }
}

std::size_t Search::drop_excluded(std::uint32_t cluster, std::size_t subset, std::size_t count)
{
  const Bits restricted = partners_of(cluster, subset).restricted;
  if (restricted == 0 || count == 0) return count;
  const Contents own = contents_[cluster];
  // For each class of partner, the bits of its pairs in the first lane.
  allowed_.assign(partners_[subset].size(), {});
  for (std::size_t lane = 0; lane < CLUSTER; ++lane)
    for (std::size_t partner = 0; partner < allowed_.size(); ++partner) {
      const PairSelection::Rule rule = selection_->subsets[subset].rule(own.classes[lane], partner);
      allowed_[partner].between_molecules |= (rule & PairSelection::BETWEEN_MOLECULES ? 1U : 0U)
                                             << lane * CLUSTER;
      allowed_[partner].within_molecule |= (rule & PairSelection::WITHIN_MOLECULE ? 1U : 0U)
                                           << lane * CLUSTER;
    }

  const Span<const Cluster> clusters = list_->grid.clusters();
  for (Entry &entry : Span<Entry>(found_.data(), count)) {
    const Contents &other = contents_[entry.cluster];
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
