#include "atoms/near_potentials.h"

namespace sog2d {

void NearPotentials::add(const Atoms &atoms, const NearTable &table, Precision precision,
                         double *potentials)
{
  const double *x = pairs_.follow(atoms, table.cutoff());
  if (atoms.owned == 0) return;
  const SensorGroups &groups = pairs_.groups();
  // Unless the two groups are the same or opposite, a sensor may meet an atom that is no source.
  const bool needs_mask = groups.sensors != groups.sources;
  generate_in_shares(charges_, needs_mask ? atoms.count() : 0, [&](std::size_t i) {
    return groups.is_source(atoms.groups[i]) ? atoms.q[i] : 0;
  });
  fill_in_shares(potentials_, atoms.owned);
  AtomOutput output;
  output.potentials = potentials_.data();
  pairs_.sum().add(Interactions{&table}, {x, needs_mask ? charges_.data() : atoms.q}, output,
                   precision);
  for_each_share(atoms.owned, [&](Range share) {
    for (const std::size_t i : share)
      if (groups.is_sensor(atoms.groups[i])) potentials[i] += potentials_[i];
  });
}

void NearPotentials::tell(const Atoms &atoms, const NearTable &table,
                          const std::function<void(int, int, double)> &listener)
{
  const double *x = pairs_.follow(atoms, table.cutoff());
  if (atoms.owned == 0) return;
  charges_.assign(atoms.count(), 1);
  const Interactions coulomb{&table};
  pairs_.sum().tell({&coulomb, 1}, {x, charges_.data()},
                    [&](int i, int j, const PairTerms &terms, const Vec3 & /*offset*/) {
                      listener(i, j, terms.coulomb_energy);
                    });
}

}  // namespace sog2d
