#include "kspace/near_potentials.h"

#include "atom.h"

namespace LAMMPS_NS::SOG2D {

void NearPotentials::add(const sog2d::NearTable &table, const FourSiteWater *water,
                         sog2d::Precision precision, double *potentials)
{
  const double *x = pairs_.follow_atoms(table.cutoff(), water);
  if (atom->nlocal == 0) return;
  const Probing &probing = pairs_.probing();
  charges_.resize(atom->nlocal + atom->nghost);
  for (std::size_t i = 0; i < charges_.size(); ++i)
    charges_[i] = probing.is_source(atom->mask[i]) ? atom->q[i] : 0;
  potentials_.assign(atom->nlocal, 0);
  sog2d::PairOutput output;
  output.potentials = potentials_.data();
  pairs_.sum().add({&table}, {x, charges_.data()}, output, precision);
  for (int i = 0; i < atom->nlocal; ++i)
    if (probing.is_sensor(atom->mask[i])) potentials[i] += potentials_[i];
}

void NearPotentials::tell(const sog2d::NearTable &table,
                          const std::function<void(int, int, double)> &listener)
{
  const double *x = pairs_.follow_atoms(table.cutoff(), nullptr);
  if (atom->nlocal == 0) return;
  charges_.assign(atom->nlocal + atom->nghost, 1);
  pairs_.sum().tell({&table}, {x, charges_.data()},
                    [&](int i, int j, const sog2d::PairTerms &terms,
                        const sog2d::Vec3 & /*offset*/) { listener(i, j, terms.coulomb_energy); });
}

}  // namespace LAMMPS_NS::SOG2D
