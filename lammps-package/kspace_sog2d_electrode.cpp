#include "kspace_sog2d_electrode.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "atom.h"
#include "error.h"
#include "fix.h"
#include "force.h"
#include "modify.h"
#include "neigh_list.h"

namespace LAMMPS_NS {
namespace {

constexpr unsigned SENSOR = 1;
constexpr unsigned SOURCE = 2;

}  // namespace

int KSpaceSOG2DElectrode::electrode_mask() const
{
  int mask = 0;
  for (const Fix *fix : modify->get_fix_by_style("^electrode")) mask |= fix->groupbit;
  if (mask != 0 && pairs_->styles().size() > 1)
    error->all(FLERR,
               "Fix electrode works with only one Coulomb sub-style of a hybrid pair style; "
               "overlay one coul/sog or coul/long on all types");
  return mask;
}

double KSpaceSOG2DElectrode::self_term_of_fix() const
{
  return -2 * g_ewald / sog2d::SQRT_PI;
}

/// Calls add(i, j, potential of a unit charge) for the listed pairs of a sensor and a source.
template <typename RoleOf, typename Add>
void KSpaceSOG2DElectrode::for_each_near_pair(const RoleOf &role_of, const Add &add)
{
  if (pairs_->is_ewald()) return;
  roles_.resize(atom->nlocal + atom->nghost);
  for (std::size_t i = 0; i < roles_.size(); ++i) roles_[i] = role_of(i);
  const sog2d::NearTable &table = supervisor().engine().table();
  const NeighList &list = *pairs_->styles().front()->list;
  for (const int i : sog2d::Span<const int>(list.ilist, list.inum))
    for (const auto &[j, r2] : near_partners(list, i, table.cutoff2()))
      add(i, j, 1 / std::sqrt(r2) - table.at(r2).value);
}

// Few neighbours pass, and unpredictably, so they are sifted without branches.
sog2d::Span<const KSpaceSOG2DElectrode::Partner> KSpaceSOG2DElectrode::near_partners(
    const NeighList &list, int i, double cutoff2)
{
  const unsigned sought = (roles_[i] & SENSOR ? SOURCE : 0) | (roles_[i] & SOURCE ? SENSOR : 0);
  partners_.resize(std::max<std::size_t>(partners_.size(), list.numneigh[i]));
  Partner *partners = partners_.data();
  const unsigned char *roles = roles_.data();
  std::size_t candidates = 0;
  for (const int listed : sog2d::Span<const int>(list.firstneigh[i], list.numneigh[i])) {
    const int j = listed & NEIGHMASK;
    partners[candidates].atom = j;
    candidates += (roles[j] & sought) != 0 ? 1 : 0;
  }
  const double *here = atom->x[i];
  std::size_t count = 0;
  for (std::size_t n = 0; n < candidates; ++n) {
    const int j = partners[n].atom;
    const double *there = atom->x[j];
    const double r2 = sog2d::square(here[0] - there[0]) + sog2d::square(here[1] - there[1]) +
                      sog2d::square(here[2] - there[2]);
    partners[count] = {j, r2};
    count += r2 < cutoff2 ? 1 : 0;
  }
  return {partners, count};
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
  for_each_near_pair(
      [=](std::size_t i) {
        return (mask[i] & sensors ? SENSOR : 0) | (is_source(mask[i]) ? SOURCE : 0);
      },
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

  for_each_near_pair([=](std::size_t i) { return row_of_atom[i] >= 0 ? SENSOR | SOURCE : 0; },
                     [&](int i, int j, double potential) {
                       const double share = force->newton_pair || j < atom->nlocal ? 1 : 0.5;
                       matrix[row_of_atom[i]][row_of_atom[j]] += share * potential;
                       matrix[row_of_atom[j]][row_of_atom[i]] += share * potential;
                     });
}

}  // namespace LAMMPS_NS
