#include "pair/thread_tallies.h"

#include <algorithm>
#include <vector>

#include "atom.h"
#include "force.h"
#include "host/scoped_value.h"
#include "modify.h"

namespace LAMMPS_NS::SOG2D {
namespace {

struct PairMembers : Pair {
  static constexpr auto ROOM_FOR_ENERGIES = &PairMembers::maxeatom;
  static constexpr auto ROOM_FOR_VIRIALS = &PairMembers::maxvatom;
};

}  // namespace

void ThreadTallies::init()
{
  threaded_.reset();
  const auto creator = force->pair_map->find("lj/cut/omp");
  if (!modify->get_fix_by_id("package_omp") || creator == force->pair_map->end()) return;
  threaded_.reset(creator->second(lmp));
  threaded_->list = &no_pairs_;
  (*threaded_).*PairMembers::ROOM_FOR_ENERGIES = (*threaded_).*PairMembers::ROOM_FOR_VIRIALS =
                                                     MAXSMALLINT;
}

void ThreadTallies::point_at(Pair &whole)
{
  const std::size_t count = atom->nlocal + atom->nghost;
  const bool has_energies = whole.eflag_atom != 0;
  const bool has_virials = whole.vflag_atom != 0;
  if (!threaded_ || count == 0 || (!has_energies && !has_virials)) return;

  double *const virials = has_virials ? whole.vatom[0] : nullptr;
  const std::vector<double> kept_energies(whole.eatom, whole.eatom + (has_energies ? count : 0));
  const std::vector<double> kept_virials(virials, virials + (has_virials ? 6 * count : 0));
  const ScopedValue lent_energies(threaded_->eatom, whole.eatom);
  const ScopedValue lent_virials(threaded_->vatom, whole.vatom);
  // With a global virial it also takes back what it adds to each thread's F.r.
  threaded_->compute(has_energies ? ENERGY_ATOM : 0, VIRIAL_PAIR | (has_virials ? VIRIAL_ATOM : 0));
  std::copy(kept_energies.begin(), kept_energies.end(), whole.eatom);
  std::copy(kept_virials.begin(), kept_virials.end(), virials);
}

}  // namespace LAMMPS_NS::SOG2D
