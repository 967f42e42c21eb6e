#include "electrode/overlaps.h"

#include <algorithm>
#include <cmath>

namespace sog2d {

Overlaps::Overlaps(const SensorGroups &groups, const ElectrodeAtoms &electrode_atoms,
                   double longest_reach)
    : electrode_atoms_(electrode_atoms),
      pairs_(groups, groups.inverts_sources, GroupPairs::Of::ATOMS)
{
  const double eta = electrode_atoms.least_eta() / (groups.inverts_sources ? 1 : std::sqrt(2));
  reach_ = std::min(GAUSSIAN_REACH / eta, longest_reach);
}

/// Threads find them, and they are few enough for one to use.
template <typename Use>
void Overlaps::for_each(const Atoms &atoms, bool needs_forces, const Use &use)
{
  const double *x = pairs_.follow(atoms, reach_);
  if (atoms.owned == 0) return;
  const auto &gaussians = electrode_atoms_.gaussians();
  pairs_.sum().collect_pairs(reach_, x, found_, [&](int i, int j, std::vector<Overlap> &found) {
    const double *a = x + std::size_t{3} * i, *b = x + std::size_t{3} * j;
    const Vec3 offset{a[0] - b[0], a[1] - b[1], a[2] - b[2]};
    const double r2 = square(offset[0]) + square(offset[1]) + square(offset[2]);
    if (r2 >= square(reach_)) return;
    const auto [low, high] = std::minmax({electrode_atoms_.row_of(i), electrode_atoms_.row_of(j)});
    const double eta = low == ElectrodeAtoms::NO_ROW
                           ? gaussians[high].eta
                           : joint_eta(gaussians[low].eta, gaussians[high].eta);
    const double r = std::sqrt(r2);
    found.push_back({i, j, offset, gaussian_excess(eta, r),
                     needs_forces ? gaussian_excess_force_over_r(eta, r) : 0});
  });
  for (const std::vector<Overlap> &some : found_)
    for (const Overlap &overlap : some) use(overlap);
}

void Overlaps::add_potentials(const Atoms &atoms, double *potentials)
{
  const SensorGroups &groups = pairs_.groups();
  for_each(atoms, false, [&](const Overlap &overlap) {
    const auto &[i, j, offset, excess, force_over_r] = overlap;
    if (groups.is_sensor(atoms.groups[i])) potentials[i] += excess * atoms.q[j];
    if (j < atoms.owned && groups.is_sensor(atoms.groups[j])) potentials[j] += excess * atoms.q[i];
  });
}

PairTotals Overlaps::add_forces(const Atoms &atoms, double coulomb_constant,
                                const AtomOutput &output)
{
  const FourSiteWater *water = pairs_.water_of(atoms);
  PairTotals totals;
  for_each(atoms, true, [&](const Overlap &overlap) {
    const int i = overlap.i, j = overlap.j;
    const Vec3 &d = overlap.offset;
    const double charges = coulomb_constant * atoms.q[i] * atoms.q[j];
    const double f = charges * overlap.force_over_r;
    const PairTotals pair{charges * overlap.excess,
                          0,
                          {f * d[0] * d[0], f * d[1] * d[1], f * d[2] * d[2], f * d[0] * d[1],
                           f * d[0] * d[2], f * d[1] * d[2]}};
    const auto give = [&](int site, double sign) {
      const auto push = [&](int taker, double share) {
        for (int c = 0; c < 3; ++c)
          output.forces[std::size_t{3} * taker + c] += sign * share * f * d[c];
      };
      if (water && atoms.types[site] == water->oxygen_type)
        water->share_out(site, water->hydrogens_of(site), push);
      else
        push(site, 1);
      totals.add(pair, 0.5);
      if (output.energies) output.energies[site] += pair.coulomb_energy / 2;
      for (int c = 0; c < 6 && output.virials; ++c)
        output.virials[std::size_t{6} * site + c] += pair.virial[c] / 2;
    };
    give(i, 1);
    if (j < atoms.owned) give(j, -1);
  });
  return totals;
}

}  // namespace sog2d
