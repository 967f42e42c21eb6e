#include "electrode/couplings.h"

#include "atom.h"
#include "force.h"

namespace LAMMPS_NS::SOG2D {

// Electrode atoms that are excluded from each other still polarise each other, as in the matrix.
Couplings::Couplings(LAMMPS *lmp, KSpaceSOG2D &solver, const ElectrodeOptions &options,
                     const ElectrodeAtoms &atoms)
    : Pointers(lmp),
      solver_(solver),
      atoms_(atoms),
      has_own_types_(options.has_own_types),
      electrolyte_(source({options.mask(), options.mask(), true})),
      electrodes_(source({options.mask(), options.mask(), false, false})),
      within_electrodes_(lmp, {options.mask(), options.mask()}, atoms, nullptr)
{
}

Couplings::Source Couplings::source(const Probing &probing) const
{
  return {probing,
          {lmp, probing},
          {lmp, probing, atoms_, probing.inverts_sources ? solver_.water() : nullptr}};
}

std::vector<double> Couplings::potentials_from(Source &source, sog2d::Sampling sampling)
{
  of_atoms_.assign(atom->nlocal, 0);
  solver_.add_far_potentials(source.probing, sampling, of_atoms_.data());
  source.near.add(solver_.near_table(), source.probing.inverts_sources ? solver_.water() : nullptr,
                  sampling.precision, of_atoms_.data());
  source.overlaps.add_potentials(of_atoms_.data());
  return atoms_.gathered(of_atoms_.data());
}

std::vector<double> Couplings::potentials_from_electrolyte()
{
  solver_.follow_atoms();
  return potentials_from(electrolyte_, {solver_.next_precision(), true});
}

std::vector<double> Couplings::potentials_from(const std::vector<double> &charges)
{
  atoms_.set_charges(charges);
  std::vector<double> potentials = potentials_from(electrodes_, {});
  for (std::size_t row = 0; row < charges.size(); ++row)
    potentials[row] += atoms_.gaussians()[row].own_potential() * charges[row];
  return potentials;
}

sog2d::PairTotals Couplings::add_forces(const sog2d::PairOutput &output)
{
  sog2d::PairTotals totals = electrolyte_.overlaps.add_forces(output);
  const bool wants_energy = output.wants_energy || output.energies;
  const bool is_wanted =
      solver_.onlookers().need_forces(wants_energy || output.wants_virial || output.virials);
  // With etypes, the stock fix leaves these pairs out too.
  if (is_wanted && !has_own_types_) totals.add(within_electrodes_.add_forces(output));
  if (!wants_energy) return totals;
  for (const int i : atoms_.owned()) {
    const double energy = force->qqrd2e * sog2d::square(atom->q[i]) *
                          atoms_.gaussians()[atoms_.row_of(i)].own_potential() / 2;
    totals.coulomb_energy += energy;
    if (output.energies) output.energies[i] += energy;
  }
  return totals;
}

std::size_t Couplings::bytes() const
{
  std::size_t sum = within_electrodes_.bytes() + sog2d::bytes_of(of_atoms_);
  for (const Source *one : {&electrolyte_, &electrodes_})
    sum += one->near.bytes() + one->overlaps.bytes();
  return sum;
}

}  // namespace LAMMPS_NS::SOG2D
