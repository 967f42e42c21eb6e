#include "electrode/couplings.h"

namespace sog2d {

// Electrode atoms that are excluded from each other still polarise each other, as in the matrix.
Couplings::Couplings(Solver &solver, const ElectrodeSetup &setup,
                     const ElectrodeAtoms &electrode_atoms, double longest_reach)
    : solver_(solver),
      electrode_atoms_(electrode_atoms),
      has_own_types_(setup.has_own_types),
      electrolyte_({setup.mask(), setup.mask(), true}, electrode_atoms, longest_reach),
      electrodes_({setup.mask(), setup.mask(), false, false}, electrode_atoms, longest_reach),
      within_electrodes_({setup.mask(), setup.mask()}, electrode_atoms, longest_reach)
{
}

std::vector<double> Couplings::potentials_from(const Atoms &atoms, Source &source,
                                               Precision precision)
{
  fill_in_shares(of_atoms_, atoms.owned);
  const bool keeps_density = source.groups.inverts_sources;  // for the forces, which come next
  solver_.add_far_potentials(source.groups, precision, keeps_density, of_atoms_.data());
  source.near.add(atoms, solver_.term(Law::COULOMB)->table(), precision, of_atoms_.data());
  source.overlaps.add_potentials(atoms, of_atoms_.data());
  return electrode_atoms_.gathered(of_atoms_.data());
}

std::vector<double> Couplings::potentials_from_electrolyte(const Atoms &atoms)
{
  solver_.follow_atoms();
  return potentials_from(atoms, electrolyte_, solver_.next_precision());
}

std::vector<double> Couplings::potentials_from(const Atoms &atoms,
                                               const std::vector<double> &charges)
{
  std::vector<double> potentials = potentials_from(atoms, electrodes_, Precision::DOUBLE);
  for (std::size_t row = 0; row < charges.size(); ++row)
    potentials[row] += electrode_atoms_.gaussians()[row].own_potential() * charges[row];
  return potentials;
}

PairTotals Couplings::add_forces(const Atoms &atoms, const AtomOutput &output,
                                 bool includes_resting)
{
  const double constant = solver_.term(Law::COULOMB)->units();
  PairTotals totals = electrolyte_.overlaps.add_forces(atoms, constant, output);
  if (includes_resting && !has_own_types_)
    totals.add(within_electrodes_.add_forces(atoms, constant, output));
  if (!output.wants_energy && !output.energies) return totals;
  for (const int i : electrode_atoms_.owned()) {
    const GaussianCharge &gaussian = electrode_atoms_.gaussians()[electrode_atoms_.row_of(i)];
    const double energy = constant * square(atoms.q[i]) * gaussian.own_potential() / 2;
    totals.coulomb_energy += energy;
    if (output.energies) output.energies[i] += energy;
  }
  return totals;
}

std::size_t Couplings::bytes() const
{
  std::size_t sum = within_electrodes_.bytes() + bytes_of(of_atoms_);
  for (const Source *one : {&electrolyte_, &electrodes_})
    sum += one->near.bytes() + one->overlaps.bytes();
  return sum;
}

}  // namespace sog2d
