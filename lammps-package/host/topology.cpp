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

template <typename Use>
void HostTopology::for_each_partner(int i, const Use &use) const
{
  if (can_bonds_break_) {
    for (const tagint partner : breakable_bonds_.partners_of(i)) use(partner, 1);
    return;
  }
  const Bonded bonded = atom->molecular == Atom::TEMPLATE
                            ? bonded_in_template(*atom, i)
                            : Bonded{atom->nspecial[i], atom->special[i]};
  for (int level = 1, n = 0; level <= 3 && bonded.ends; ++level)
    for (; n < bonded.ends[level - 1]; ++n)
      if (force->special_lj[level] != 1 || force->special_coul[level] != 1)
        use(bonded.id_offset + bonded.partners[n], level);
}

// In a small box, other images of a bonded partner are in reach too, and are not bonded.
sog2d::Topology::BondFinder HostTopology::bond_finder(const PairSelection &selection)
{
  if (atom->molecular == Atom::ATOMIC) return {};
  can_bonds_break_ = breakable_bonds_.can_break();
  return [this, &selection](int i, std::vector<PairSelection::Bond> &bonds) {
    const double *here = atom->x[i];
    for_each_partner(i, [&](tagint partner, int level) {
      for (int j = atom->map(partner); j >= 0; j = atom->sametag[j]) {
        const double *there = atom->x[j];
        if (selection.classes[j] != PairSelection::ABSENT &&
            !domain->minimum_image_check(here[0] - there[0], here[1] - there[1],
                                         here[2] - there[2]))
          bonds.push_back({j, level});
      }
    });
  };
}

}  // namespace LAMMPS_NS::SOG2D
