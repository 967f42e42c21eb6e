#include "host/neighboring.h"

#include <algorithm>
#include <utility>

#include "atom.h"
#include "domain.h"
#include "force.h"
#include "neigh_list.h"

namespace LAMMPS_NS::SOG2D {
namespace {

/// Takes the requests for lists while it lives.
class ScratchNeighbor : public Neighbor {
 public:
  explicit ScratchNeighbor(LAMMPS *host)
      : Neighbor(host), real_(std::exchange(host->neighbor, this))
  {
    skin = real_->skin;
    cutneighmax = real_->cutneighmax;
  }
  ScratchNeighbor(const ScratchNeighbor &) = delete;
  ScratchNeighbor &operator=(const ScratchNeighbor &) = delete;
  ~ScratchNeighbor() override { lmp->neighbor = real_; }

 private:
  Neighbor *real_;
};

}  // namespace

std::optional<int> init_without_lists(LAMMPS *lmp, Pair &pair)
{
  const ScratchNeighbor scratch(lmp);
  pair.init_style();
  if (scratch.nrequest == 0) return std::nullopt;

  // A request's header is not installed, but a list shows what it was asked for.
  NeighList list(lmp);
  list.post_constructor(scratch.requests[0]);
  if (!list.respainner) return NeighConst::REQ_DEFAULT;
  return list.respamiddle ? NeighConst::REQ_RESPA_ALL : NeighConst::REQ_RESPA_INOUT;
}

void init_pair_out_of_turn(LAMMPS *lmp)
{
  const ScratchNeighbor scratch(lmp);
  lmp->force->pair->init();
}

void limit_sorting_bins(LAMMPS *lmp, double cutoff)
{
  Atom &atom = *lmp->atom;
  if (!lmp->domain->nonperiodic || atom.sortfreq == 0) return;
  const auto bins_of = [&](double width) {
    double count = 1;
    for (const double length : lmp->domain->prd) count *= std::max(length / width, 1.0);
    return count;
  };
  const double most = std::max(1e7, 10 * static_cast<double>(atom.natoms));
  double width =
      atom.userbinsize > 0 ? atom.userbinsize : std::max(cutoff, lmp->neighbor->cutneighmax) / 2;
  while (width > 0 && bins_of(width) > most) atom.userbinsize = width *= 2;
}

}  // namespace LAMMPS_NS::SOG2D
