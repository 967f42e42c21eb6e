#include "kspace_sog2d_electrode.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "atom.h"
#include "fix.h"
#include "force.h"
#include "modify.h"
#include "neigh_list.h"

namespace LAMMPS_NS {

int KSpaceSOG2DElectrode::electrode_mask() const
{
  int mask = 0;
  for (const Fix *fix : modify->get_fix_by_style("^electrode")) mask |= fix->groupbit;
  return mask;
}

double KSpaceSOG2DElectrode::self_term_of_fix() const
{
  return -2 * g_ewald / sog2d::SQRT_PI;
}

/// Calls add(i, j, potential of a unit charge) for the listed pairs that is_wanted(i, j) accepts.
template <typename Wanted, typename Add>
void KSpaceSOG2DElectrode::for_each_near_pair(const Wanted &is_wanted, const Add &add) const
{
  if (pairs_->is_ewald()) return;
  const sog2d::NearTable &table = supervisor().table();
  const double *const *x = atom->x;
  for (const Pair *pair : pairs_->styles())
    for (int row = 0; row < pair->list->inum; ++row) {
      const int i = pair->list->ilist[row];
      for (const int listed :
           sog2d::Span<const int>(pair->list->firstneigh[i], pair->list->numneigh[i])) {
        const int j = listed & NEIGHMASK;
        if (!is_wanted(i, j)) continue;
        const double r2 = sog2d::square(x[i][0] - x[j][0]) + sog2d::square(x[i][1] - x[j][1]) +
                          sog2d::square(x[i][2] - x[j][2]);
        if (r2 < table.cutoff2()) add(i, j, 1 / std::sqrt(r2) - table.at(r2).value);
      }
    }
}

void KSpaceSOG2DElectrode::compute_vector(double *potentials, int sensors, int sources,
                                          bool invert_sources)
{
  follow_atoms();
  const int *mask = atom->mask;
  const auto is_source = [=](int of_atom) { return ((of_atom & sources) != 0) != invert_sources; };
  const sog2d::Span<const sog2d::Site> sites = sites_.charged_only_if(mask, is_source);
  const sog2d::Solution &solution = solve(sites);
  for (std::size_t site = 0; site < sites.size(); ++site)
    if (const int i = sites_.atom_of(site); mask[i] & sensors)
      potentials[i] += solution.fields[site].potential - self_term_of_fix() * sites[site].q;

  const double *q = atom->q;
  const int listed_once = force->newton_pair ? atom->nlocal + atom->nghost : atom->nlocal;
  const auto feels = [=](int i, int j) { return (mask[i] & sensors) && is_source(mask[j]); };
  for_each_near_pair([=](int i, int j) { return feels(i, j) || feels(j, i); },
                     [=](int i, int j, double potential) {
                       if (feels(i, j)) potentials[i] += q[j] * potential;
                       if (feels(j, i) && j < listed_once) potentials[j] += q[i] * potential;
                     });
}

void KSpaceSOG2DElectrode::compute_matrix(bigint *row_of_atom, double **matrix, bool /*timer*/)
{
  follow_atoms();
  std::vector<sog2d::Site> sites;
  std::vector<bigint> rows;
  for (std::size_t site = 0; site < sites_.size(); ++site)
    if (const bigint row = row_of_atom[sites_.atom_of(site)]; row >= 0) {
      sites.push_back(sites_.sites()[site]);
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

  for_each_near_pair([=](int i, int j) { return row_of_atom[i] >= 0 && row_of_atom[j] >= 0; },
                     [&](int i, int j, double potential) {
                       const double share = force->newton_pair || j < atom->nlocal ? 1 : 0.5;
                       matrix[row_of_atom[i]][row_of_atom[j]] += share * potential;
                       matrix[row_of_atom[j]][row_of_atom[i]] += share * potential;
                     });
}

}  // namespace LAMMPS_NS
