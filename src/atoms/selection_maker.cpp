#include "atoms/selection_maker.h"

#include <algorithm>

namespace sog2d {
namespace {

int signature_of(const Atoms &atoms, int i)
{
  return 2 * atoms.types[i] + (atoms.q && atoms.q[i] != 0 ? 1 : 0);
}

}  // namespace

bool SelectionMaker::have_traits_changed(const Atoms &atoms) const
{
  const int count = atoms.count();
  if (signatures_.size() != static_cast<std::size_t>(count)) return true;
  int differences = 0;
  for (int i = 0; i < count; ++i) differences |= signatures_[i] ^ signature_of(atoms, i);
  return differences != 0 || atoms.topology->bond_signature() != bond_signature_;
}

void SelectionMaker::fill(PairSelection &selection, const Atoms &atoms, const Criteria &criteria)
{
  signatures_.resize(atoms.count());
  for (int i = 0; i < atoms.count(); ++i) signatures_[i] = signature_of(atoms, i);
  selection.owned = atoms.owned;
  selection.ghosts_are_shared = !criteria.taken_ghosts;
  selection.skin = atoms.skin;

  const std::vector<AtomTraits> classes = classify(selection, atoms, criteria);
  std::vector<char> has_partners(classes.size());
  bool needs_molecules = false;
  selection.subsets.clear();
  for (const Subset &wanted : criteria.subsets) {
    auto &[kinds, rules] = selection.subsets.emplace_back();
    for (std::size_t n = 0; n < classes.size(); ++n) {
      const AtomTraits &a = classes[n];
      kinds.push_back(wanted.kinds_of_types ? (*wanted.kinds_of_types)[a.type] : 0);
      for (const AtomTraits &b : classes) {
        const PairSelection::Rule left = criteria.obeys_exclusions
                                             ? atoms.topology->left_by_exclusions(a, b)
                                             : PairSelection::ALL;
        const auto rule = static_cast<PairSelection::Rule>(wanted.rule(a, b) & left);
        rules.push_back(rule);
        if (rule != PairSelection::NONE) has_partners[n] = 1;
        needs_molecules =
            needs_molecules || (rule != PairSelection::NONE && rule != PairSelection::ALL);
      }
    }
  }
  for (int &of_atom : selection.classes)
    if (of_atom != PairSelection::ABSENT && !has_partners[of_atom]) of_atom = PairSelection::ABSENT;
  selection.molecules.resize(needs_molecules ? signatures_.size() : 0);
  for (std::size_t i = 0; i < selection.molecules.size(); ++i)
    selection.molecules[i] = atoms.molecules[i];

  selection.bonds.clear();
  if (!criteria.sets_bonded_apart) return;
  atoms.topology->list_bonds(selection);
  bond_signature_ = atoms.topology->bond_signature();
}

std::vector<AtomTraits> SelectionMaker::classify(PairSelection &selection, const Atoms &atoms,
                                                 const Criteria &criteria) const
{
  const int groups =
      criteria.groups | (criteria.obeys_exclusions ? atoms.topology->groups_in_exclusions() : 0);
  std::vector<AtomTraits> classes;
  std::vector<std::vector<int>> of_signature(std::size_t{2} * (atoms.type_count + 1));
  selection.classes.assign(signatures_.size(), PairSelection::ABSENT);
  for (std::size_t i = 0; i < signatures_.size(); ++i) {
    if (i >= selection.owned && criteria.taken_ghosts &&
        !(*criteria.taken_ghosts)[i - selection.owned])
      continue;
    const AtomTraits traits{signatures_[i] / 2, atoms.groups[i] & groups, signatures_[i] % 2 == 1};
    std::vector<int> &known = of_signature[signatures_[i]];
    auto found = std::find_if(known.begin(), known.end(),
                              [&](int n) { return classes[n].groups == traits.groups; });
    if (found == known.end()) {
      found = known.insert(found, static_cast<int>(classes.size()));
      classes.push_back(traits);
    }
    selection.classes[i] = *found;
  }
  return classes;
}

}  // namespace sog2d
