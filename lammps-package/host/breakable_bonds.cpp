#include "host/breakable_bonds.h"

#include <algorithm>
#include <iterator>
#include <set>

#include "atom.h"
#include "bond.h"
#include "force.h"
#include "host/ranks.h"
#include "modify.h"

namespace LAMMPS_NS::SOG2D {

void BreakableBonds::init()
{
  stale_.clear();
  if (!force->bond || !force->bond->partial_flag || force->newton_bond ||
      atom->molecular != Atom::MOLECULAR)
    return;
  for (int i = 0; i < atom->nlocal; ++i) {
    const std::set bonded(atom->bond_atom[i], atom->bond_atom[i] + atom->num_bond[i]);
    const std::set special(atom->special[i], atom->special[i] + atom->nspecial[i][0]);
    std::vector<tagint> partners;
    std::set_symmetric_difference(bonded.begin(), bonded.end(), special.begin(), special.end(),
                                  std::back_inserter(partners));
    for (const tagint partner : partners) stale_.push_back({atom->tag[i], partner});
  }
  stale_ = sog2d::gather_from_ranks(ranks_of(world), stale_);
  std::sort(stale_.begin(), stale_.end());
}

bool BreakableBonds::can_break() const
{
  return atom->molecular == Atom::MOLECULAR &&
         !modify->get_fix_by_style("^UPDATE_SPECIAL_BONDS").empty();
}

std::uint64_t BreakableBonds::signature() const
{
  constexpr std::uint64_t PRIME = 1099511628211;
  std::uint64_t signature = 0;
  for (int i = 0; i < atom->nlocal; ++i) {
    for (int n = 0; n < atom->num_bond[i]; ++n)
      signature = PRIME * signature + atom->bond_atom[i][n];
    signature *= PRIME;
  }
  return signature;
}

std::vector<tagint> BreakableBonds::partners_of(int i) const
{
  const auto is_stale = [&](tagint partner) {
    return std::binary_search(stale_.begin(), stale_.end(), std::array{atom->tag[i], partner});
  };
  std::vector<tagint> partners;
  std::remove_copy_if(atom->bond_atom[i], atom->bond_atom[i] + atom->num_bond[i],
                      std::back_inserter(partners), is_stale);
  std::copy_if(atom->special[i], atom->special[i] + atom->nspecial[i][0],
               std::back_inserter(partners), is_stale);
  return partners;
}

}  // namespace LAMMPS_NS::SOG2D
