#include "kspace/near_potentials.h"

#include "atom.h"

namespace LAMMPS_NS::SOG2D {

NearPotentials::NearPotentials(LAMMPS *lmp, int sensors, int sources, bool invert_sources)
    : Pointers(lmp),
      sensors_(sensors),
      sources_(sources),
      is_inverted_(invert_sources),
      roster_maker_(lmp)
{
}

void NearPotentials::keep_roster()
{
  if (!clock_.has_struck(*neighbor)) return;
  RosterMaker::Wishes wishes;
  wishes.groups = sensors_ | sources_;
  wishes.rule = [&](const RosterMaker::Traits &a, const RosterMaker::Traits &b) {
    const bool counts = ((a.groups & sensors_) && is_source(b.groups)) ||
                        ((b.groups & sensors_) && is_source(a.groups));
    return counts ? sog2d::Roster::ALL : sog2d::Roster::NONE;
  };
  roster_maker_.fill(sum_.new_roster(), wishes);
}

void NearPotentials::add(const sog2d::NearTable &table, double *potentials)
{
  keep_roster();
  if (atom->nlocal == 0) return;
  charges_.resize(atom->nlocal + atom->nghost);
  for (std::size_t i = 0; i < charges_.size(); ++i)
    charges_[i] = is_source(atom->mask[i]) ? atom->q[i] : 0;
  potentials_.assign(atom->nlocal, 0);
  sog2d::PairOutput output;
  output.potentials = potentials_.data();
  sum_.add({&table}, {atom->x[0], charges_.data()}, output, sog2d::Precision::DOUBLE);
  for (int i = 0; i < atom->nlocal; ++i)
    if (atom->mask[i] & sensors_) potentials[i] += potentials_[i];
}

void NearPotentials::tell(const sog2d::NearTable &table,
                          const std::function<void(int, int, double)> &listener)
{
  keep_roster();
  if (atom->nlocal == 0) return;
  charges_.assign(atom->nlocal + atom->nghost, 1);
  sum_.tell({&table}, {atom->x[0], charges_.data()},
            [&](int i, int j, const sog2d::PairTerms &terms, const sog2d::Vec3 & /*offset*/) {
              listener(i, j, terms.coulomb_energy);
            });
}

}  // namespace LAMMPS_NS::SOG2D
