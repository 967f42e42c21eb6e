#include "near/search.h"

#include <algorithm>
#include <cmath>
#include <new>

namespace sog2d {
namespace {

/// Further from the origin, in reaches, a double no longer tells neighbours apart.
constexpr double FURTHEST = 1e9;

constexpr std::size_t CLUSTERS_WORTH_A_THREAD = 8;

Vec3 place_of(const double *x, std::size_t site)
{
  return {x[3 * site], x[3 * site + 1], x[3 * site + 2]};
}

}  // namespace

void Search::fill(PairList &list, const PairSelection &selection, const double *x,
                  Span<const double> reaches)
{
  selection_ = &selection;
  sort(list, x, *std::max_element(reaches.begin(), reaches.end()));
  inventory_.take(list.grid, selection);

  const int threads = threads_for(list.owned_clusters, CLUSTERS_WORTH_A_THREAD);
  finders_.resize(threads), list.subsets.resize(reaches.size());
  for (PairList::Subset &subset : list.subsets) subset.resize(threads);
  on_threads(threads, [&](Thread thread) {
    finders_[thread.number].find(list, inventory_, reaches, thread);
  });
  list.share_out(threads);
}

bool Search::has_drifted(const double *x) const
{
  const auto has_any = [x, most2 = square(selection_->skin / 2)](Span<const Member> members) {
    bool has = false;
    for (const Member &member : members) {
      const Vec3 way = minus(place_of(x, member.site), member.place);
      has |= !(dot(way, way) <= most2);
    }
    return has;
  };
  const Span<const Member> owned(owned_), ghosts(ghosts_);
  return join_on_threads(
             threads_for(owned.size() + ghosts.size()),
             [&](Thread thread) {
               return int{has_any(owned.at(thread.share_of(owned.size()))) ||
                          has_any(ghosts.at(thread.share_of(ghosts.size())))};
             },
             [](int &some, int more) { some |= more; }) != 0;
}

void Search::find_members(const double *x, const Range &sites, double reach,
                          std::vector<Member> &members)
{
  collector_.collect(members, sites.size(), [&](Range share, std::vector<Member> &found) {
    const int *classes = selection_->classes.data();
    for (const std::size_t site : Range{sites.first + share.first, sites.first + share.last}) {
      if (classes[site] == PairSelection::ABSENT) continue;
      const Vec3 at = place_of(x, site);
      if (std::abs(at[0]) + std::abs(at[1]) + std::abs(at[2]) < FURTHEST * reach)
        found.push_back({at, static_cast<int>(site)});
    }
  });
}

// The host's ghosts may reach much further than these pairs do, but a bond has any length.
void Search::find_ghosts_in_reach(const double *x, const Region &owned, double reach)
{
  const Span<const PairSelection::Bond> bonds(selection_->bonds);
  const Region bonded = join_shares(
      bonds.size(),
      [&](Range share) {
        Region bounds = Region::nothing();
        for (const PairSelection::Bond &bond : bonds.at(share))
          if (static_cast<std::size_t>(bond.partner) >= selection_->owned)
            bounds = bounds.joined(Region::at(place_of(x, bond.partner)));
        return bounds;
      },
      [](Region &some, const Region &more) { some = some.joined(more); });

  const double reach2 = square(PairList::REACH_MARGIN * reach);
  collector_.collect(
      ghosts_in_reach_, ghosts_.size(), [&](Range share, std::vector<Member> &found) {
        for (const Member &ghost : Span<const Member>(ghosts_).at(share)) {
          const Region at = Region::at(ghost.place);
          const Vec3 gap{owned[0].gap_to(at[0]), owned[1].gap_to(at[1]), owned[2].gap_to(at[2])};
          if (dot(gap, gap) <= reach2 || bonded.contains(at)) found.push_back(ghost);
        }
      });
}

void Search::sort(PairList &list, const double *x, double reach)
{
  find_members(x, {0, selection_->owned}, reach, owned_);
  find_members(x, {selection_->owned, selection_->classes.size()}, reach, ghosts_);
  const Region bounds = bounds_of(owned_);
  find_ghosts_in_reach(x, bounds, reach);

  constexpr unsigned SEARCHES_FOR_ONE_WIDTH = 100;
  if (searches_at_width_++ % SEARCHES_FOR_ONE_WIDTH == 0 || width_ > 2 * reach ||
      differs(static_cast<double>(owned_.size()), static_cast<double>(members_at_width_), 0.2)) {
    width_ = column_width(owned_, reach);
    members_at_width_ = owned_.size();
  }
  list.grid.clear(reach);
  list.owned_strips = sorter_.add_to(list.grid, owned_, bounds, width_);
  list.owned_clusters = list.grid.clusters.size();
  list.ghost_strips =
      sorter_.add_to(list.grid, ghosts_in_reach_, bounds_of(ghosts_in_reach_), width_);
  if (list.grid.clusters.size() > PairList::MOST_CLUSTERS) throw std::bad_alloc();
}

}  // namespace sog2d
