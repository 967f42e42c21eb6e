#include "electrode/overlaps.h"

#include <algorithm>
#include <cmath>

#include "atom.h"
#include "force.h"

namespace LAMMPS_NS::SOG2D {

using sog2d::square;

Overlaps::Overlaps(LAMMPS *lmp, const Probing &probing, const ElectrodeAtoms &atoms,
                   const FourSiteWater *water)
    : Pointers(lmp), atoms_(atoms), water_(water), pairs_(lmp, probing)
{
  for (const sog2d::GaussianCharge &gaussian : atoms.gaussians()) {
    const double eta = gaussian.eta / (probing.inverts_sources ? 1 : std::sqrt(2));
    reach_ = std::max(reach_, sog2d::GAUSSIAN_REACH / eta);
  }
  reach_ = std::min(reach_, longest_reach(*lmp));
}

double Overlaps::longest_reach(const LAMMPS &lmp)
{
  return lmp.force->pair->cutforce;
}

/// Calls use(i, j, eta, r, offset), where i is owned.
template <typename Use>
void Overlaps::for_each(const Use &use)
{
  const double *x = pairs_.follow_atoms(reach_, water_);
  if (atom->nlocal == 0) return;
  const auto &gaussians = atoms_.gaussians();
  pairs_.sum().for_each_pair(reach_, x, [&](int i, int j) {
    const double *a = x + std::size_t{3} * i, *b = x + std::size_t{3} * j;
    const sog2d::Vec3 offset{a[0] - b[0], a[1] - b[1], a[2] - b[2]};
    const double r2 = square(offset[0]) + square(offset[1]) + square(offset[2]);
    if (r2 >= square(reach_)) return;
    const auto [low, high] = std::minmax({atoms_.row_of(i), atoms_.row_of(j)});
    const double eta = low == ElectrodeAtoms::NO_ROW
                           ? gaussians[high].eta
                           : sog2d::joint_eta(gaussians[low].eta, gaussians[high].eta);
    use(i, j, eta, std::sqrt(r2), offset);
  });
}

void Overlaps::add_potentials(double *potentials)
{
  const Probing &probing = pairs_.probing();
  for_each([&](int i, int j, double eta, double r, const sog2d::Vec3 & /*offset*/) {
    const double excess = sog2d::gaussian_excess(eta, r);
    if (probing.is_sensor(atom->mask[i])) potentials[i] += excess * atom->q[j];
    if (j < atom->nlocal && probing.is_sensor(atom->mask[j])) potentials[j] += excess * atom->q[i];
  });
}

sog2d::PairTotals Overlaps::add_forces(const sog2d::PairOutput &output)
{
  sog2d::PairTotals totals;
  for_each([&](int i, int j, double eta, double r, const sog2d::Vec3 &d) {
    const double charges = force->qqrd2e * atom->q[i] * atom->q[j];
    const double f = charges * sog2d::gaussian_excess_force_over_r(eta, r);
    const sog2d::PairTotals pair{charges * sog2d::gaussian_excess(eta, r),
                                 0,
                                 {f * d[0] * d[0], f * d[1] * d[1], f * d[2] * d[2],
                                  f * d[0] * d[1], f * d[0] * d[2], f * d[1] * d[2]}};
    const auto give = [&](int site, double sign) {
      const auto push = [&](int taker, double share) {
        for (int c = 0; c < 3; ++c)
          output.forces[std::size_t{3} * taker + c] += sign * share * f * d[c];
      };
      if (water_ && atom->type[site] == water_->oxygen_type())
        water_->share_out(site, water_->hydrogens_of(site), push);
      else
        push(site, 1);
      totals.add(pair, 0.5);
      if (output.energies) output.energies[site] += pair.coulomb_energy / 2;
      for (int c = 0; c < 6 && output.virials; ++c)
        output.virials[std::size_t{6} * site + c] += pair.virial[c] / 2;
    };
    give(i, 1);
    if (j < atom->nlocal) give(j, -1);
  });
  return totals;
}

}  // namespace LAMMPS_NS::SOG2D
