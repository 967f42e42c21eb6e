#include "kspace/kspace_sog2d_electrode.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "atom.h"
#include "force.h"
#include "host/unsupported.h"

namespace LAMMPS_NS {

void KSpaceSOG2DElectrode::init()
{
  near_potentials_.clear();
  tip4pflag = force->pair ? force->pair->tip4pflag : 0;  // there is no style for both
  KSpaceSOG2D::init();
}

void KSpaceSOG2DElectrode::check_stock_electrodes() const
{
  if (pairs_->styles().size() > 1)
    throw SOG2D::Unsupported(
        "Fix electrode works with only one Coulomb sub-style of a hybrid pair style; "
        "overlay one coul/sog or coul/long on all types");
}

double KSpaceSOG2DElectrode::self_term_of_fix() const
{
  return -2 * g_ewald / sog2d::SQRT_PI;
}

ElectrodeKSpace &KSpaceSOG2DElectrode::stock_solver() const
{
  return dynamic_cast<ElectrodeKSpace &>(stock_->get());
}

void KSpaceSOG2DElectrode::compute_vector_corr(double *potentials, int sensors, int sources,
                                               bool invert_sources)
{
  if (stock_) stock_solver().compute_vector_corr(potentials, sensors, sources, invert_sources);
}

void KSpaceSOG2DElectrode::compute_matrix_corr(bigint *row_of_atom, double **matrix)
{
  if (stock_) stock_solver().compute_matrix_corr(row_of_atom, matrix);
}

void KSpaceSOG2DElectrode::compute_vector(double *potentials, int sensors, int sources,
                                          bool invert_sources)
{
  if (stock_) return stock_solver().compute_vector(potentials, sensors, sources, invert_sources);
  follow_atoms();
  const SOG2D::Probing probing{sensors, sources, invert_sources};
  add_far_potentials(probing, {sog2d::Precision::DOUBLE, invert_sources}, potentials);
  for (int i = 0; i < atom->nlocal; ++i)
    if (probing.is_sensor(atom->mask[i]) && probing.is_source(atom->mask[i]))
      potentials[i] -= self_term_of_fix() * atom->q[i];

  if (pairs_->is_ewald()) return;
  near_potentials_.try_emplace({sensors, sources, invert_sources}, lmp, probing)
      .first->second.add(near_table(), nullptr, sog2d::Precision::DOUBLE, potentials);
}

void KSpaceSOG2DElectrode::compute_matrix(bigint *row_of_atom, double **matrix, bool timer)
{
  if (stock_) return stock_solver().compute_matrix(row_of_atom, matrix, timer);
  follow_atoms();
  std::vector<sog2d::Site> sites;
  std::vector<bigint> rows;
  for (std::size_t site = 0; site < charges().size(); ++site)
    if (const bigint row = row_of_atom[charges().atom_of(site)]; row >= 0) {
      sites.push_back(charges().sites()[site]);
      rows.push_back(row);
    }
  auto size = static_cast<bigint>(rows.size());
  MPI_Allreduce(MPI_IN_PLACE, &size, 1, MPI_LMP_BIGINT, MPI_SUM, world);

  for (bigint source = 0; source < size; ++source) {
    for (std::size_t i = 0; i < sites.size(); ++i) sites[i].q = rows[i] == source ? 1 : 0;
    const sog2d::Solution &solution = solve(sites);
    for (std::size_t i = 0; i < sites.size(); ++i)
      matrix[source][rows[i]] += solution.fields[i].potential - self_term_of_fix() * sites[i].q;
  }

  if (pairs_->is_ewald()) return;
  const int electrodes = electrode_mask();
  SOG2D::NearPotentials(lmp, {electrodes, electrodes})
      .tell(near_table(), [&](int i, int j, double potential) {
        if (row_of_atom[i] < 0 || row_of_atom[j] < 0) return;
        matrix[row_of_atom[j]][row_of_atom[i]] += potential;
        if (j < atom->nlocal) matrix[row_of_atom[i]][row_of_atom[j]] += potential;
      });
}

}  // namespace LAMMPS_NS
