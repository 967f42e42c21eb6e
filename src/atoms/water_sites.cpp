#include "atoms/water_sites.h"

namespace sog2d {

void WaterSites::select(const Atoms &atoms, const PairSelection &selection)
{
  molecules_.clear();
  for (int i = 0; i < atoms.count(); ++i)
    if (atoms.types[i] == atoms.water->oxygen_type && selection.classes[i] != PairSelection::ABSENT)
      molecules_.push_back({i, atoms.water->hydrogens_of(i)});
}

const double *WaterSites::positions(const Atoms &atoms)
{
  positions_.assign(atoms.x, atoms.position(atoms.count()));
  for (const auto &[oxygen, hydrogens] : molecules_) {
    const Vec3 shift = atoms.water->shift_to_m(atoms, oxygen, hydrogens);
    for (int c = 0; c < 3; ++c) positions_[std::size_t{3} * oxygen + c] += shift[c];
  }
  return positions_.data();
}

AtomOutput WaterSites::output_like(const AtomOutput &of_atoms)
{
  const auto emptied = [&](std::vector<double> &values, const double *like, std::size_t each) {
    values.assign(like ? each * positions_.size() / 3 : 0, 0);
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
  for (std::size_t n = 0; n < values.size(); ++n) to[n] += values[n];
  for (const Molecule &molecule : molecules_) {
    const double *of_site = &values[each * molecule.oxygen];
    water.share_out(molecule.oxygen, molecule.hydrogens, [&](int taker, double share) {
      if (taker == molecule.oxygen) share -= 1;
      for (std::size_t c = 0; c < each; ++c) to[each * taker + c] += share * of_site[c];
    });
  }
}

std::int64_t WaterSites::share_out(const Atoms &atoms, const AtomOutput &to) const
{
  share_out(*atoms.water, forces_, 3, to.forces);
  share_out(*atoms.water, energies_, 1, to.energies);
  share_out(*atoms.water, virials_, 6, to.virials);
  for (const auto &[oxygen, hydrogens] : molecules_)
    for (int c = 0; c < 3 && hydrogens[0] < 0; ++c)
      if (forces_[std::size_t{3} * oxygen + c] != 0) return atoms.ids[oxygen];
  return 0;
}

}  // namespace sog2d
