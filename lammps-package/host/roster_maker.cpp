#include "host/roster_maker.h"

#include <algorithm>

#include "atom.h"
#include "domain.h"
#include "force.h"
#include "group.h"
#include "host/compat.h"
#include "neighbor.h"

namespace LAMMPS_NS::SOG2D {

using sog2d::Roster;

inline int RosterMaker::signature_of(int i) const
{
  return 2 * atom->type[i] + (atom->q_flag && atom->q[i] != 0 ? 1 : 0);
}

bool RosterMaker::have_traits_changed() const
{
  const int count = atom->nlocal + atom->nghost;
  if (signatures_.size() != static_cast<std::size_t>(count)) return true;
  int differences = 0;
  for (int i = 0; i < count; ++i) differences |= signatures_[i] ^ signature_of(i);
  return differences != 0 || breakable_bonds_.have_changed();
}

void RosterMaker::fill(Roster &roster, const Wishes &wishes)
{
  signatures_.resize(atom->nlocal + atom->nghost);
  for (int i = 0; i < atom->nlocal + atom->nghost; ++i) signatures_[i] = signature_of(i);
  roster.owned = atom->nlocal;
  roster.ghosts_are_shared = !wishes.taken_ghosts;
  roster.skin = neighbor->skin;

  const std::vector<Traits> classes = classify(roster, wishes);
  roster.kinds.clear(), roster.rules.clear(), roster.molecules.clear();
  std::vector<char> has_partners;
  bool needs_molecules = false;
  for (const Traits &a : classes) {
    roster.kinds.push_back(wishes.kinds_of_types ? (*wishes.kinds_of_types)[a.type] : 0);
    has_partners.push_back(0);
    for (const Traits &b : classes) {
      const auto rule = static_cast<Roster::Rule>(
          wishes.rule(a, b) & (wishes.obeys_exclusions ? left_by_exclusions(a, b) : ~0U));
      roster.rules.push_back(rule);
      if (rule != Roster::NONE) has_partners.back() = 1;
      needs_molecules = needs_molecules || (rule != Roster::NONE && rule != Roster::ALL);
    }
  }
  for (int &of_atom : roster.classes)
    if (of_atom != Roster::ABSENT && !has_partners[of_atom]) of_atom = Roster::ABSENT;
  if (needs_molecules) roster.molecules.assign(atom->molecule, atom->molecule + signatures_.size());

  roster.bonds.clear();
  if (wishes.sets_bonded_apart && atom->molecular != Atom::ATOMIC) list_bonds(roster);
}

std::vector<RosterMaker::Traits> RosterMaker::classify(Roster &roster, const Wishes &wishes) const
{
  const int groups = wishes.groups | (wishes.obeys_exclusions ? groups_in_exclusions() : 0);
  std::vector<Traits> classes;
  std::vector<std::vector<int>> of_signature(std::size_t{2} * (atom->ntypes + 1));
  roster.classes.assign(signatures_.size(), Roster::ABSENT);
  for (std::size_t i = 0; i < signatures_.size(); ++i) {
    if (i >= roster.owned && wishes.taken_ghosts && !(*wishes.taken_ghosts)[i - roster.owned])
      continue;
    const Traits traits{signatures_[i] / 2, atom->mask[i] & groups, signatures_[i] % 2 == 1};
    std::vector<int> &known = of_signature[signatures_[i]];
    auto found = std::find_if(known.begin(), known.end(),
                              [&](int n) { return classes[n].groups == traits.groups; });
    if (found == known.end()) {
      found = known.insert(found, static_cast<int>(classes.size()));
      classes.push_back(traits);
    }
    roster.classes[i] = *found;
  }
  return classes;
}

int RosterMaker::groups_in_exclusions() const
{
  int groups = group->bitmask[neighbor->includegroup];
  for (int n = 0; n < neighbor->nex_group; ++n)
    groups |= neighbor->ex1_bit[n] | neighbor->ex2_bit[n];
  for (int n = 0; n < neighbor->nex_mol; ++n) groups |= neighbor->ex_mol_bit[n];
  return groups;
}

unsigned RosterMaker::left_by_exclusions(const Traits &a, const Traits &b) const
{
  const Neighbor &rules = *neighbor;
  const int shared = a.groups & b.groups;
  if (rules.includegroup && !(shared & group->bitmask[rules.includegroup])) return Roster::NONE;
  if (rules.nex_type > 0 && rules.ex_type[a.type][b.type]) return Roster::NONE;
  for (int n = 0; n < rules.nex_group; ++n)
    if (((a.groups & rules.ex1_bit[n]) && (b.groups & rules.ex2_bit[n])) ||
        ((a.groups & rules.ex2_bit[n]) && (b.groups & rules.ex1_bit[n])))
      return Roster::NONE;
  unsigned left = Roster::ALL;
  for (int n = 0; n < rules.nex_mol; ++n)
    if (shared & rules.ex_mol_bit[n])
      left &= rules.ex_mol_intra[n] ? Roster::BETWEEN_MOLECULES : Roster::WITHIN_MOLECULE;
  return left;
}

void RosterMaker::list_bonds(Roster &roster)
{
  const bool can_break = breakable_bonds_.remember();
  std::vector<tagint> partners;
  roster.first_bond.assign(1, 0);
  for (int i = 0; i < atom->nlocal; roster.first_bond.push_back(roster.bonds.size()), ++i) {
    if (roster.classes[i] == Roster::ABSENT) continue;
    if (can_break) {
      breakable_bonds_.find_partners(i, partners);
      for (const tagint partner : partners) add_nearest_images(roster, i, partner, 1);
      continue;
    }
    const Bonded bonded = atom->molecular == Atom::TEMPLATE
                              ? bonded_in_template(*atom, i)
                              : Bonded{atom->nspecial[i], atom->special[i]};
    if (!bonded.ends) continue;
    for (int level = 1, n = 0; level <= 3; ++level)
      for (; n < bonded.ends[level - 1]; ++n)
        if (force->special_lj[level] != 1 || force->special_coul[level] != 1)
          add_nearest_images(roster, i, bonded.id_offset + bonded.partners[n], level);
  }
}

// In a small box, other images of a bonded partner are in reach too, and are not bonded.
void RosterMaker::add_nearest_images(Roster &roster, int i, tagint partner, int level) const
{
  const double *here = atom->x[i];
  for (int j = atom->map(partner); j >= 0; j = atom->sametag[j]) {
    const double *there = atom->x[j];
    if (roster.classes[j] != Roster::ABSENT &&
        !domain->minimum_image_check(here[0] - there[0], here[1] - there[1], here[2] - there[2]))
      roster.bonds.push_back({j, level});
  }
}

}  // namespace LAMMPS_NS::SOG2D
