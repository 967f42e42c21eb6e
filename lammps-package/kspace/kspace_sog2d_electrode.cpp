#include "kspace/kspace_sog2d_electrode.h"

#include <vector>

#include "force.h"

namespace LAMMPS_NS {

void KSpaceSOG2DElectrode::init()
{
  potentials_ = &own_potentials_;
  own_potentials_.init();
  tip4pflag = force->pair ? force->pair->tip4pflag : 0;  // there is no style for both
  KSpaceSOG2D::init();
  if (stock_) potentials_ = &dynamic_cast<ElectrodeKSpace &>(stock_->get());
}

namespace SOG2D {

void ElectrodePotentials::compute_vector(double *potentials, int sensors, int sources, bool inverts)
{
  const sog2d::SensorGroups groups{sensors, sources, inverts};
  const sog2d::Atoms atoms = host_.atoms();
  host_.use([&](sog2d::Solver &solver) {
    solver.follow_atoms();
    solver.add_far_potentials(groups, sog2d::Precision::DOUBLE, inverts, potentials);
    for (int i = 0; i < atoms.owned; ++i)
      if (groups.is_sensor(atoms.groups[i]) && groups.is_source(atoms.groups[i]))
        potentials[i] -= self_term_of_fix() * atoms.q[i];

    const sog2d::Term &coulomb = *solver.term(sog2d::Law::COULOMB);
    if (coulomb.request().ewald) return;
    near_potentials_.try_emplace({sensors, sources, inverts}, groups, false)
        .first->second.add(atoms, coulomb.table(), sog2d::Precision::DOUBLE, potentials);
  });
}

void ElectrodePotentials::compute_matrix(bigint *row_of_atom, double **matrix, bool /*timer*/)
{
  const sog2d::Atoms atoms = host_.atoms();
  host_.use([&](sog2d::Solver &solver) {
    solver.follow_atoms();
    sog2d::Term &coulomb = *solver.term(sog2d::Law::COULOMB);
    std::vector<sog2d::Site> sites;
    std::vector<bigint> rows;
    for (std::size_t site = 0; site < coulomb.sites().size(); ++site)
      if (const bigint row = row_of_atom[coulomb.sites().atom_of(site)]; row >= 0)
        sites.push_back(coulomb.sites().sites()[site]), rows.push_back(row);
    const std::size_t size =
        sog2d::total_of(host_.decomposition().comm().gather_counts(rows.size()));

    for (bigint source = 0; source < static_cast<bigint>(size); ++source) {
      for (std::size_t i = 0; i < sites.size(); ++i) sites[i].q = rows[i] == source ? 1 : 0;
      const sog2d::Solution &solution = coulomb.controller().solve(sites);
      for (std::size_t i = 0; i < sites.size(); ++i)
        matrix[source][rows[i]] += solution.fields[i].potential - self_term_of_fix() * sites[i].q;
    }

    if (coulomb.request().ewald) return;
    sog2d::NearPotentials({host_.electrode_mask(), host_.electrode_mask()}, false)
        .tell(atoms, coulomb.table(), [&](int i, int j, double potential) {
          if (row_of_atom[i] < 0 || row_of_atom[j] < 0) return;
          matrix[row_of_atom[j]][row_of_atom[i]] += potential;
          if (j < atoms.owned) matrix[row_of_atom[i]][row_of_atom[j]] += potential;
        });
  });
}

}  // namespace SOG2D
}  // namespace LAMMPS_NS
