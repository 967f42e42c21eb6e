#include "host/water_sites.h"

#include "atom.h"

namespace LAMMPS_NS::SOG2D {

void WaterSites::enrol(const FourSiteWater &water, const sog2d::Roster &roster)
{
  molecules_.clear();
  for (int i = 0; i < atom->nlocal + atom->nghost; ++i)
    if (atom->type[i] == water.oxygen_type() && roster.classes[i] != sog2d::Roster::ABSENT)
      molecules_.push_back({i, water.hydrogens_of(i)});
}

const double *WaterSites::positions(const FourSiteWater &water)
{
  const std::size_t count = atom->nlocal + atom->nghost;
  const double *x = count > 0 ? atom->x[0] : nullptr;
  positions_.assign(x, x + 3 * count);
  for (const auto &[oxygen, hydrogens] : molecules_) {
    const sog2d::Vec3 shift = water.shift_to_m(oxygen, hydrogens);
    for (int c = 0; c < 3; ++c) positions_[std::size_t{3} * oxygen + c] += shift[c];
  }
  return positions_.data();
}

sog2d::PairOutput WaterSites::output_like(const sog2d::PairOutput &of_atoms)
{
  const auto emptied = [&](std::vector<double> &values, const double *like, std::size_t each) {
    values.assign(like ? each * (atom->nlocal + atom->nghost) : 0, 0);
    return like ? values.data() : nullptr;
  };
  sog2d::PairOutput output = of_atoms;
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

tagint WaterSites::share_out(const FourSiteWater &water, const sog2d::PairOutput &to) const
{
  share_out(water, forces_, 3, to.forces);
  share_out(water, energies_, 1, to.energies);
  share_out(water, virials_, 6, to.virials);
  for (const auto &[oxygen, hydrogens] : molecules_)
    for (int c = 0; c < 3 && hydrogens[0] < 0; ++c)
      if (forces_[std::size_t{3} * oxygen + c] != 0) return atom->tag[oxygen];
  return 0;
}

}  // namespace LAMMPS_NS::SOG2D
