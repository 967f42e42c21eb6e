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

/// Keeps the open pairs of the first candidate with all of them that are within reach.
std::size_t sift(const Cluster *clusters, Span<const std::uint32_t> candidates,
                 const std::uint16_t *open_pairs, float reach2, PairList::Entry *found)
{
  using T = Tile<float>;
  const Cluster &own = clusters[candidates[0]];
  std::size_t sites = 0;
  while (sites < CLUSTER && own.has(sites)) ++sites;
  const unsigned of_sites = (1U << sites * CLUSTER) - 1;

  std::size_t count = 0;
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
  for (std::size_t n = 0; n < candidates.size(); ++n) {
    const PairList::Entry entry = found[count] = found[n];
    count += entry.pairs != 0 ? 1 : 0;
  }
  return count;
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

double gap_between(const Interval &a, const Interval &b)
{
  return std::max({0.0, a.low - b.high, b.low - a.high});
}

Interval widened(const Interval &span, double by)
{
  return {span.low - by, span.high + by};
}

}  // namespace

void Search::fill(PairList &list, const PairSelection &selection, const double *x, double reach)
{
  list_ = &list, selection_ = &selection;
  list.rows.clear(), list.entries.clear(), list.bonded.clear();
  list.reach = reach;
  sort(x);
  take_stock();
  for (const Slice &strip : list.grid.strips(owned_))
    for (const Slice &column : list.grid.columns_of(strip)) {
      near_columns_.clear();
      find_near_columns(strip, column, owned_);
      find_near_columns(strip, column, ghosts_);
      // Two clusters make about a cube, and share their candidates.
      for (std::uint32_t cluster = column.first; cluster < column.last; cluster += 2) {
        const std::uint32_t last = std::min(cluster + 2, column.last);
        const Span<const std::uint32_t> candidates = find_candidates(cluster, last);
        for (std::uint32_t n = 0; n < last - cluster; ++n) add_rows(candidates.after(n));
      }
    }
  list.entries.resize(list.entries.size() + PairList::SPARE_ENTRIES);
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
  candidates_.resize(clusters.size() + 1), found_.resize(clusters.size());
  for (std::size_t slot = 0; slot < clusters.size() * CLUSTER; ++slot) {
    const int site = list_->grid.site_in(slot);
    if (site == Cluster::EMPTY) continue;
    slots_[site] = static_cast<int>(slot);
    open_pairs_[slot / CLUSTER] |= FOR_ALL_SITES << slot % CLUSTER;
    Contents &contents = contents_[slot / CLUSTER];
    contents.classes |= bit_of(selection_->classes[site]);
    if (!selection_->molecules.empty()) contents.molecules |= bit_of(selection_->molecules[site]);
  }

  Bits present = 0;
  for (const Contents &contents : contents_) present |= contents.classes;
  partners_.assign(selection_->kinds.size(), {});
  for (std::size_t i = 0; i < partners_.size(); ++i)
    for (std::size_t j = 0; j < partners_.size(); ++j) {
      const PairSelection::Rule rule = selection_->rule(i, j);
      const Bits bit = bit_of(static_cast<std::int64_t>(j)) & present;
      if (rule != PairSelection::NONE) partners_[i].some |= bit;
      if (!(rule & PairSelection::BETWEEN_MOLECULES)) partners_[i].not_between_molecules |= bit;
      if (!(rule & PairSelection::WITHIN_MOLECULE)) partners_[i].not_within_molecule |= bit;
    }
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
    for (const int site : list_->grid.clusters()[cluster].sites)
      if (site != Cluster::EMPTY) wanted |= partners_[selection_->classes[site]].some;

  const Contents *contents = contents_.data();
  for (NearColumn &column : near_columns_) {
    const Interval span = widened(heights, column.height);
    const Slice *layer = column.first, *const end = column.last;
    while (layer != end && layer->span.high < span.low) ++layer;
    for (column.first = layer; layer != end && layer->span.low <= span.high; ++layer) {
      const std::uint32_t cluster = *next = layer->first;
      next += (contents[cluster].classes & wanted) != 0 ? 1 : 0;
    }
  }
  return {candidates_.data(), static_cast<std::size_t>(next - candidates_.data())};
}

/// Of the first candidate.
void Search::add_rows(Span<const std::uint32_t> candidates)
{
  const std::uint32_t cluster = candidates[0];
  closed_.assign(1, {cluster, open_pairs_[cluster] & ~IN_ORDER});
  open_pairs_[cluster] &= IN_ORDER;
  set_bonded_apart(cluster);
  const auto reach2 = static_cast<float>(square(REACH_MARGIN * list_->reach / list_->grid.tick()));
  std::size_t count = HWY_DYNAMIC_DISPATCH(sift)(list_->grid.clusters().data(), candidates,
                                                 open_pairs_.data(), reach2, found_.data());
  for (const Entry &closed : closed_) open_pairs_[closed.cluster] |= closed.pairs;
  count = drop_excluded(cluster, count);

  std::vector<Entry> &entries = list_->entries;
  if (entries.size() + count > entries.capacity())
    entries.reserve(entries.size() + entries.size() / 4 + 100 * count);
  entries.insert(entries.end(), found_.data(), found_.data() + count);
  std::size_t unshared = count;
  if (selection_->ghosts_are_shared)
    while (unshared > 0 && found_[unshared - 1].cluster >= owned_clusters_) --unshared;
  if (unshared > 0) list_->rows.push_back({cluster, static_cast<std::uint32_t>(unshared), false});
  if (unshared < count)
    list_->rows.push_back({cluster, static_cast<std::uint32_t>(count - unshared), true});
}

void Search::set_bonded_apart(std::uint32_t cluster)
{
  const Cluster &own = list_->grid.clusters()[cluster];
  for (std::size_t lane = 0; lane < CLUSTER && own.has(lane); ++lane) {
    const int site = own.sites[lane];
    for (const auto &[partner, level] : selection_->bonds_of(site)) {
      if (slots_[partner] < slots_[site]) continue;
      const std::uint32_t slot = slots_[partner];
      const Entry pair{slot / std::uint32_t{CLUSTER}, 1U << (lane * CLUSTER + slot % CLUSTER)};
      if (!(open_pairs_[pair.cluster] & pair.pairs) || !selection_->allows(site, partner)) continue;
      open_pairs_[pair.cluster] &= ~pair.pairs;
      closed_.push_back(pair);
      list_->bonded.push_back({site, partner, level});
    }
  }
}

std::size_t Search::drop_excluded(std::uint32_t cluster, std::size_t count)
{
  const Span<const Cluster> clusters = list_->grid.clusters();
  const Cluster &own = clusters[cluster];
  bool is_changed = false;
  for (std::size_t lane = 0; lane < CLUSTER && own.has(lane); ++lane) {
    const int site = own.sites[lane];
    const Partners partners = partners_[selection_->classes[site]];
    if ((partners.not_between_molecules | partners.not_within_molecule) == 0) continue;
    is_changed = true;
    const Bits molecule = selection_->molecules.empty() ? 0 : bit_of(selection_->molecules[site]);
    const unsigned of_site = ((1U << CLUSTER) - 1) << lane * CLUSTER;
    for (Entry &entry : Span<Entry>(found_.data(), count)) {
      const Contents &contents = contents_[entry.cluster];
      const Bits doubtful =
          partners.not_between_molecules |
          ((contents.molecules & molecule) != 0 ? partners.not_within_molecule : 0);
      if ((contents.classes & doubtful) == 0) continue;
      if ((contents.classes & partners.some) == 0) entry.pairs &= ~of_site;
      for (unsigned pairs = entry.pairs & of_site; pairs != 0; pairs &= pairs - 1) {
        const unsigned pair = __builtin_ctz(pairs);
        const bool is_allowed =
            selection_->allows(site, clusters[entry.cluster].sites[pair % CLUSTER]);
        entry.pairs &= ~(unsigned{!is_allowed} << pair);
      }
    }
  }
  if (!is_changed) return count;
  return std::remove_if(found_.begin(), found_.begin() + count,
                        [](const Entry &entry) { return entry.pairs == 0; }) -
         found_.begin();
}

}  // namespace sog2d
#endif
