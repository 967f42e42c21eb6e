#include "atoms/water_sites.h"

namespace sog2d {

void WaterSites::select(const Atoms &atoms, const PairSelection &selection)
{
  collector_.collect(molecules_, atoms.count(), [&](Range share, std::vector<Molecule> &found) {
    for (const std::size_t n : share)
      if (const auto i = static_cast<int>(n); atoms.types[i] == atoms.water->oxygen_type &&
                                              selection.classes[i] != PairSelection::ABSENT)
        found.push_back({i, atoms.water->hydrogens_of(i)});
  });
}

/// No two molecules share an atom.
template <typename Use>
void WaterSites::for_each_molecule(const Use &use) const
{
  for_each_share(molecules_.size(), [&](Range share) {
    for (const std::size_t n : share) use(molecules_[n]);
  });
}

const double *WaterSites::positions(const Atoms &atoms)
{
  copy_in_shares({atoms.x, std::size_t{3} * atoms.count()}, positions_);
  for_each_molecule([&](const Molecule &molecule) {
    const Vec3 shift = atoms.water->shift_to_m(atoms, molecule.oxygen, molecule.hydrogens);
    for (int c = 0; c < 3; ++c) positions_[std::size_t{3} * molecule.oxygen + c] += shift[c];
  });
  return positions_.data();
}

AtomOutput WaterSites::output_like(const AtomOutput &of_atoms)
{
  const auto emptied = [&](std::vector<double> &values, const double *like, std::size_t each) {
    fill_in_shares(values, like ? each * positions_.size() / 3 : 0);
    return like ? values.data() : nullptr;
  };
  AtomOutput output = of_atoms;
  output.forces = emptied(forces_, of_atoms.forces, 3);
  output.energies = emptied(energies_, of_atoms.energies, 1);
  output.virials = emptied(virials_, of_atoms.virials, 6);
  return output;
}

void WaterSites::share_out(const FourSiteWater &water, const std::vector<double> &values,
                           std::size_t each, double *to) const
{
  if (values.empty()) return;
  for_each_share(values.size(), [&](Range share) {
    for (const std::size_t n : share) to[n] += values[n];
  });
  for_each_molecule([&](const Molecule &molecule) {
    const double *of_site = &values[each * molecule.oxygen];
    water.share_out(molecule.oxygen, molecule.hydrogens, [&](int taker, double share) {
      if (taker == molecule.oxygen) share -= 1;
      for (std::size_t c = 0; c < each; ++c) to[each * taker + c] += share * of_site[c];
    });
  });
}

std::int64_t WaterSites::share_out(const Atoms &atoms, const AtomOutput &to) const
{
  share_out(*atoms.water, forces_, 3, to.forces);
  share_out(*atoms.water, energies_, 1, to.energies);
  share_out(*atoms.water, virials_, 6, to.virials);
  const auto find_broken = [&](Range share) -> std::int64_t {
    for (const auto &[oxygen, hydrogens] : Span<const Molecule>(molecules_).at(share))
      for (int c = 0; c < 3 && hydrogens[0] < 0; ++c)
        if (forces_[std::size_t{3} * oxygen + c] != 0) return atoms.ids[oxygen];
    return 0;
  };
  return join_shares(molecules_.size(), find_broken,
                     [](std::int64_t &one, std::int64_t other) { one = std::max(one, other); });
}

}  // namespace sog2d
