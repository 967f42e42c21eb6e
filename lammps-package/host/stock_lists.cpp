#include "host/stock_lists.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "atom.h"
#include "domain.h"
#include "force.h"
#include "host/compat.h"
#include "host/scoped_value.h"
#include "neigh_list.h"
#include "neighbor.h"
#include "support/geometry.h"
#include "support/span.h"

namespace LAMMPS_NS::SOG2D {
namespace {

struct NeighborMembers : Neighbor {
  static constexpr auto BIN_COUNT = &NeighborMembers::nbin;
  static constexpr auto BINS = &NeighborMembers::neigh_bin;
  static constexpr auto STENCIL_COUNT = &NeighborMembers::nstencil;
  static constexpr auto STENCILS = &NeighborMembers::neigh_stencil;
};

/// Null if the list is no pair style's.
const Pair *pair_of(const NeighList &list)
{
  return list.requestor_type == NeighList::PAIR ? static_cast<const Pair *>(list.requestor)
                                                : nullptr;
}

bool needs_all_pairs(const NeighList *list)
{
  if (const Pair *pair = pair_of(*list)) return !pair->trim_flag || pair->finitecutflag;
  // LAMMPS makes those that others pick from.
  return list->requestor_type != NeighList::NONE || list->occasional;
}

template <typename Use>
void for_each_pair_of_types(const NeighList &list, int types, const Use &use)
{
  for (int i = 1; i <= types; ++i)
    for (int j = 1; j <= types; ++j)
      if (!list.ijskip || !list.ijskip[i][j]) use(i, j);
}

void search_only_to(LAMMPS &lmp, double reach)
{
  Neighbor &neighbor = *lmp.neighbor;
  const ScopedValue shorter(neighbor.cutneighmax, reach);  // which also sets the ghosts' reach
  const ScopedValue shorter2(neighbor.cutneighmaxsq, reach * reach);
  for (int n = 0; n < neighbor.*NeighborMembers::STENCIL_COUNT; ++n)
    (neighbor.*NeighborMembers::STENCILS)[n]->copy_neighbor_info();

  // Finer bins would take much memory in a box that is mostly empty.
  double bins = 1;
  for (const double length : lmp.domain->prd) bins *= 1 + 2 * length / reach;
  if (bins < std::max(1e6, 10 * static_cast<double>(lmp.atom->natoms)))
    for (int n = 0; n < neighbor.*NeighborMembers::BIN_COUNT; ++n)
      (neighbor.*NeighborMembers::BINS)[n]->copy_neighbor_info();
  neighbor.setup_bins();
}

}  // namespace

void narrow_stock_lists(LAMMPS &lmp)
{
  Neighbor &neighbor = *lmp.neighbor;
  const sog2d::Span<NeighList *> lists(neighbor.lists, neighbor.nlist);
  if (lists.empty() || lmp.kokkos || neighbor.has_intel_request() ||
      std::any_of(lists.begin(), lists.end(), needs_all_pairs))
    return;

  const int types = lmp.atom->ntypes;
  std::vector reaches(types + 1, std::vector<double>(types + 1));
  double longest = 0;
  for (const NeighList *list : lists) {
    const Pair *pair = pair_of(*list);
    if (!pair) continue;
    double cutoff2 = 0;
    for_each_pair_of_types(*list, types, [&](int i, int j) {
      cutoff2 = std::max(
          {cutoff2, pair->cutsq[i][j], pair->ghostneigh ? sog2d::square(pair->cutghost[i][j]) : 0});
    });
    const double reach = std::sqrt(cutoff2) + neighbor.skin;
    for_each_pair_of_types(*list, types,
                           [&](int i, int j) { reaches[i][j] = std::max(reaches[i][j], reach); });
    longest = std::max(longest, reach);
  }
  for (int i = 1; i <= types; ++i)
    for (int j = 1; j <= types; ++j)
      neighbor.cutneighsq[i][j] = std::min(neighbor.cutneighsq[i][j], sog2d::square(reaches[i][j]));
  if (neighbor.style == Neighbor::BIN && longest > 0 && longest < neighbor.cutneighmax)
    search_only_to(lmp, longest);
}

}  // namespace LAMMPS_NS::SOG2D
