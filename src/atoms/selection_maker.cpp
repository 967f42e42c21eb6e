#include "atoms/selection_maker.h"

namespace sog2d {
namespace {

int signature_of(int type, bool is_charged)
{
  return 2 * type + (is_charged ? 1 : 0);
}

int signature_of(const Atoms &atoms, std::size_t i)
{
  return signature_of(atoms.types[i], atoms.q && atoms.q[i] != 0);
}

}  // namespace

bool SelectionMaker::have_traits_changed(const Atoms &atoms) const
{
  const auto have_any = [&](Range share) {
    int differences = 0;
    for (const std::size_t i : share) differences |= signatures_[i] ^ signature_of(atoms, i);
    return differences != 0;
  };
  return signatures_.size() != static_cast<std::size_t>(atoms.count()) ||
         in_any_share(signatures_.size(), have_any) ||
         atoms.topology->bond_signature() != bond_signature_;
}

void SelectionMaker::fill(PairSelection &selection, const Atoms &atoms, const Criteria &criteria)
{
  const std::size_t count = atoms.count();
  signatures_.resize(count), selection.classes.resize(count);
  selection.owned = atoms.owned;
  selection.ghosts_are_shared = !criteria.taken_ghosts;
  selection.skin = atoms.skin;

  std::vector<Classes> of_threads(threads_for(count));
  const auto threads = static_cast<int>(of_threads.size());
  on_threads(threads, [&](Thread thread) {
    of_threads[thread.number] = classify(selection, atoms, criteria, thread.share_of(count));
  });
  Classes common = of_threads.front();
  std::vector<std::vector<int>> common_numbers(threads);
  for (int n = 0; n < threads; ++n)
    for (const AtomTraits &traits : of_threads[n].all)
      common_numbers[n].push_back(common.number_of(traits));

  const std::vector<AtomTraits> &classes = common.all;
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
  selection.molecules.resize(needs_molecules ? count : 0);
  on_threads(threads, [&](Thread thread) {
    std::vector<int> &numbers = common_numbers[thread.number];
    for (int &number : numbers)
      if (!has_partners[number]) number = PairSelection::ABSENT;
    for (const std::size_t i : thread.share_of(count)) {
      if (int &own = selection.classes[i]; own != PairSelection::ABSENT) own = numbers[own];
      if (needs_molecules) selection.molecules[i] = atoms.molecules[i];
    }
  });

  selection.bonds.clear();
  if (criteria.sets_bonded_apart) list_bonds(selection, *atoms.topology);
}

int SelectionMaker::Classes::number_of(const AtomTraits &traits)
{
  std::vector<int> &known = of_signature[signature_of(traits.type, traits.is_charged)];
  for (const int number : known)
    if (all[number].groups == traits.groups) return number;
  known.push_back(static_cast<int>(all.size())), all.push_back(traits);
  return known.back();
}

SelectionMaker::Classes SelectionMaker::classify(PairSelection &selection, const Atoms &atoms,
                                                 const Criteria &criteria, Range share)
{
  const int groups =
      criteria.groups | (criteria.obeys_exclusions ? atoms.topology->groups_in_exclusions() : 0);
  Classes classes;
  classes.of_signature.resize(signature_of(atoms.type_count + 1, false));
  for (const std::size_t i : share) {
    const int signature = signatures_[i] = signature_of(atoms, i);
    const bool is_taken = i < selection.owned || !criteria.taken_ghosts ||
                          (*criteria.taken_ghosts)[i - selection.owned];
    selection.classes[i] =
        is_taken ? classes.number_of({signature / 2, atoms.groups[i] & groups, signature % 2 == 1})
                 : PairSelection::ABSENT;
  }
  return classes;
}

void SelectionMaker::list_bonds(PairSelection &selection, Topology &topology)
{
  const Topology::BondFinder find = topology.bond_finder(selection);
  bond_signature_ = topology.bond_signature();
  if (!find) return;
  std::vector<std::size_t> &starts = selection.first_bond;
  starts.resize(selection.owned + 1);
  bonds_.collect(
      selection.bonds, selection.owned,
      [&](Range share, std::vector<PairSelection::Bond> &bonds) {
        for (const std::size_t i : share) {
          starts[i] = bonds.size();
          if (selection.classes[i] != PairSelection::ABSENT) find(static_cast<int>(i), bonds);
        }
      },
      [&](Range share, std::size_t start) {
        for (const std::size_t i : share) starts[i] += start;
      });
  starts.back() = selection.bonds.size();
}

}  // namespace sog2d
