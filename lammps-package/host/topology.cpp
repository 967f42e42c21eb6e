#include "host/topology.h"

#include "atom.h"
#include "domain.h"
#include "force.h"
#include "group.h"
#include "host/compat.h"
#include "neighbor.h"

namespace LAMMPS_NS::SOG2D {

using sog2d::PairSelection;

int HostTopology::groups_in_exclusions() const
{
  int groups = group->bitmask[neighbor->includegroup];
  for (int n = 0; n < neighbor->nex_group; ++n)
    groups |= neighbor->ex1_bit[n] | neighbor->ex2_bit[n];
  for (int n = 0; n < neighbor->nex_mol; ++n) groups |= neighbor->ex_mol_bit[n];
  return groups;
}

PairSelection::Rule HostTopology::left_by_exclusions(const sog2d::AtomTraits &a,
                                                     const sog2d::AtomTraits &b) const
{
  const Neighbor &rules = *neighbor;
  const int shared = a.groups & b.groups;
  if (rules.includegroup && !(shared & group->bitmask[rules.includegroup]))
    return PairSelection::NONE;
  if (rules.nex_type > 0 && rules.ex_type[a.type][b.type]) return PairSelection::NONE;
  for (int n = 0; n < rules.nex_group; ++n)
    if (((a.groups & rules.ex1_bit[n]) && (b.groups & rules.ex2_bit[n])) ||
        ((a.groups & rules.ex2_bit[n]) && (b.groups & rules.ex1_bit[n])))
      return PairSelection::NONE;
  unsigned left = PairSelection::ALL;
  for (int n = 0; n < rules.nex_mol; ++n)
    if (shared & rules.ex_mol_bit[n])
      left &=
          rules.ex_mol_intra[n] ? PairSelection::BETWEEN_MOLECULES : PairSelection::WITHIN_MOLECULE;
  return static_cast<PairSelection::Rule>(left);
}

void HostTopology::list_bonds(PairSelection &selection)
{
  if (atom->molecular == Atom::ATOMIC) return;
  can_bonds_break_ = breakable_bonds_.can_break();
  std::vector<tagint> partners;
  selection.first_bond.assign(1, 0);
  for (int i = 0; i < atom->nlocal; selection.first_bond.push_back(selection.bonds.size()), ++i) {
    if (selection.classes[i] == PairSelection::ABSENT) continue;
    if (can_bonds_break_) {
      breakable_bonds_.find_partners(i, partners);
      for (const tagint partner : partners) add_nearest_images(selection, i, partner, 1);
      continue;
    }
    const Bonded bonded = atom->molecular == Atom::TEMPLATE
                              ? bonded_in_template(*atom, i)
                              : Bonded{atom->nspecial[i], atom->special[i]};
    if (!bonded.ends) continue;
    for (int level = 1, n = 0; level <= 3; ++level)
      for (; n < bonded.ends[level - 1]; ++n)
        if (force->special_lj[level] != 1 || force->special_coul[level] != 1)
          add_nearest_images(selection, i, bonded.id_offset + bonded.partners[n], level);
  }
}

// In a small box, other images of a bonded partner are in reach too, and are not bonded.
void HostTopology::add_nearest_images(PairSelection &selection, int i, tagint partner,
                                      int level) const
{
  const double *here = atom->x[i];
  for (int j = atom->map(partner); j >= 0; j = atom->sametag[j]) {
    const double *there = atom->x[j];
    if (selection.classes[j] != PairSelection::ABSENT &&
        !domain->minimum_image_check(here[0] - there[0], here[1] - there[1], here[2] - there[2]))
      selection.bonds.push_back({j, level});
  }
}

}  // namespace LAMMPS_NS::SOG2D
