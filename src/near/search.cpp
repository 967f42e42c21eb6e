#include "near/search.h"

#include <algorithm>
#include <cmath>
#include <new>

#include "support/vector_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "near/search.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sog2d::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void measure_from_first(const Cluster *clusters, Span<const PairList::Entry> candidates,
                        Search::Nearby *nearby)
{
  const hn::CappedTag<double, CLUSTER> d;
  const hn::Rebind<float, decltype(d)> single;
  const Cluster &first = clusters[candidates[0] >> PairList::LANE_BITS];
  for (const PairList::Entry candidate : candidates) {
    const Cluster &cluster = clusters[candidate >> PairList::LANE_BITS];
    for (int c = 0; c < 3; ++c)
      for (std::size_t lane = 0; lane < CLUSTER; lane += hn::Lanes(d)) {
        const auto offset = hn::Load(d, &cluster.at[c][lane]) - hn::Set(d, first.at[c][0]);
        hn::Store(hn::DemoteTo(single, offset), single, &nearby->at[c][lane]);
      }
    ++nearby;
  }
}

/// Keeps those lanes of the candidates that are within reach of one lane of the first.
std::size_t sift(Span<const PairList::Entry> candidates, const Search::Nearby *nearby,
                 std::size_t own_lane, float reach2, PairList::Entry *found)
{
  const hn::CappedTag<float, CLUSTER> d;
  const auto x = hn::Set(d, nearby->at[0][own_lane]), y = hn::Set(d, nearby->at[1][own_lane]),
             z = hn::Set(d, nearby->at[2][own_lane]);
  std::size_t count = 0;
  const auto keep = [&](PairList::Entry entry) {
    found[count] = entry;
    count += (entry & PairList::LANES) != 0 ? 1 : 0;
  };
  PairList::Entry last = 0, before = 0;  // kept late, as in prune()
  for (const PairList::Entry candidate : candidates) {
    PairList::Entry within = 0;
    for (std::size_t lane = 0; lane < CLUSTER; lane += hn::Lanes(d)) {
      const auto dx = x - hn::Load(d, &nearby->at[0][lane]);
      const auto dy = y - hn::Load(d, &nearby->at[1][lane]);
      const auto dz = z - hn::Load(d, &nearby->at[2][lane]);
      std::array<std::uint8_t, 8> bits{};
      hn::StoreMaskBits(d, hn::MulAdd(dx, dx, hn::MulAdd(dy, dy, dz * dz)) < hn::Set(d, reach2),
                        bits.data());
      within |= PairList::Entry{bits[0]} << lane;
    }
    keep(before);
    before = last, last = candidate & (within | ~PairList::LANES);
    ++nearby;
  }
  keep(before), keep(last);
  return count;
}

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sog2d {

HWY_EXPORT(measure_from_first);
HWY_EXPORT(sift);

namespace {

using Entry = PairList::Entry;

/// Covers the rounding of distances in single precision.
constexpr double REACH_MARGIN = 1 + 1e-5;

/// Further from the origin, in reaches, a double no longer tells neighbours apart.
constexpr double FURTHEST = 1e9;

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
      for (std::uint32_t cluster = column.first; cluster < column.last; ++cluster) {
        find_candidates(cluster);
        for (std::uint32_t lane = 0; list.grid.clusters()[cluster].lanes >> lane != 0; ++lane)
          add_rows(cluster * CLUSTER + lane);
      }
    }
}

void Search::sort(const double *x)
{
  const double furthest = FURTHEST * list_->reach;
  members_.clear();
  std::size_t owned = 0;
  for (std::size_t site = 0; site < selection_->classes.size(); ++site) {
    const double *at = x + 3 * site;
    if (selection_->classes[site] == PairSelection::ABSENT ||
        !(std::abs(at[0]) + std::abs(at[1]) + std::abs(at[2]) < furthest))
      continue;
    members_.push_back(static_cast<int>(site));
    owned += site < selection_->owned ? 1 : 0;
  }

  const Span<const int> members(members_);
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
  contents_.assign(clusters.size(), {});
  for (std::size_t slot = 0; slot < clusters.size() * CLUSTER; ++slot) {
    const int site = list_->grid.site_in(slot);
    if (site == Cluster::EMPTY) continue;
    slots_[site] = static_cast<int>(slot);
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
void Search::find_candidates(std::uint32_t cluster)
{
  const Span<const Cluster> clusters = list_->grid.clusters();
  const Slice *own = near_columns_.front().first;
  own += cluster - own->first;
  near_columns_.front().first = own;
  Bits wanted = 0;
  for (const int site : clusters[cluster].sites)
    if (site != Cluster::EMPTY) wanted |= partners_[selection_->classes[site]].some;

  candidates_.assign(1, cluster << PairList::LANE_BITS);
  for (NearColumn &column : near_columns_) {
    const Interval span = widened(own->span, column.height);
    while (column.first != column.last && column.first->span.high < span.low) ++column.first;
    for (const Slice *layer = column.first; layer != column.last && layer->span.low <= span.high;
         ++layer)
      if (layer != own && (contents_[layer->first].classes & wanted) != 0)
        candidates_.push_back(layer->first << PairList::LANE_BITS | clusters[layer->first].lanes);
  }
  if (nearby_.size() < candidates_.size())
    nearby_.resize(candidates_.size()), found_.resize(candidates_.size());
  HWY_DYNAMIC_DISPATCH(measure_from_first)(clusters.data(), candidates_, nearby_.data());
}

void Search::add_rows(std::uint32_t slot)
{
  const std::uint32_t cluster = slot / CLUSTER;
  const std::uint32_t lane = slot % CLUSTER;
  const unsigned later_lanes = list_->grid.clusters()[cluster].lanes >> (lane + 1) << (lane + 1);
  candidates_[0] = cluster << PairList::LANE_BITS | later_lanes;
  const auto reach2 = static_cast<float>(square(REACH_MARGIN * list_->reach));
  std::size_t count =
      HWY_DYNAMIC_DISPATCH(sift)(candidates_, nearby_.data(), lane, reach2, found_.data());
  const int site = list_->grid.site_in(slot);
  count = drop_excluded(site, count);
  set_bonded_apart(site, count);

  std::vector<Entry> &entries = list_->entries;
  if (entries.size() + count > entries.capacity())
    entries.reserve(entries.size() + entries.size() / 4 + 100 * count);
  entries.insert(entries.end(), found_.data(), found_.data() + count);
  std::size_t unshared = count;
  if (selection_->ghosts_are_shared)
    while (unshared > 0 && found_[unshared - 1] >> PairList::LANE_BITS >= owned_clusters_)
      --unshared;
  if (unshared > 0) list_->rows.push_back({slot, static_cast<std::uint32_t>(unshared), false});
  if (unshared < count)
    list_->rows.push_back({slot, static_cast<std::uint32_t>(count - unshared), true});
}

std::size_t Search::drop_excluded(int site, std::size_t count)
{
  const Partners &partners = partners_[selection_->classes[site]];
  if ((partners.not_between_molecules | partners.not_within_molecule) == 0) return count;
  const Bits molecule = selection_->molecules.empty() ? 0 : bit_of(selection_->molecules[site]);
  std::size_t kept = 0;
  for (Entry entry : Span<const Entry>(found_.data(), count)) {
    const Contents &contents = contents_[entry >> PairList::LANE_BITS];
    const Bits doubtful = partners.not_between_molecules |
                          ((contents.molecules & molecule) != 0 ? partners.not_within_molecule : 0);
    if ((contents.classes & partners.some) == 0) continue;
    if ((contents.classes & doubtful) != 0) {
      const Cluster &cluster = list_->grid.clusters()[entry >> PairList::LANE_BITS];
      for (unsigned lanes = entry & PairList::LANES; lanes != 0; lanes &= lanes - 1) {
        const auto lane = static_cast<unsigned>(__builtin_ctz(lanes));
        entry &= ~(Entry{!selection_->allows(site, cluster.sites[lane])} << lane);
      }
    }
    found_[kept] = entry;
    kept += (entry & PairList::LANES) != 0 ? 1 : 0;
  }
  return kept;
}

void Search::set_bonded_apart(int site, std::size_t count)
{
  Entry *const last = found_.data() + count;
  for (const auto &[partner, level] : selection_->bonds_of(site)) {
    if (slots_[partner] < slots_[site]) continue;
    const Entry cluster = slots_[partner] / CLUSTER << PairList::LANE_BITS;
    const Entry lane = 1U << slots_[partner] % CLUSTER;
    Entry *entry = std::lower_bound(found_.data(), last, cluster);
    if (entry == last || (*entry & (~PairList::LANES | lane)) != (cluster | lane)) continue;
    *entry &= ~lane;
    list_->bonded.push_back({site, partner, level});
  }
}

}  // namespace sog2d
#endif
