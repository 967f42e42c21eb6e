#include "kspace/groups.h"

#include <array>

#include "atom.h"
#include "force.h"
#include "modify.h"
#include "support/collective.h"

namespace LAMMPS_NS::SOG2D {

void GroupCoupling::remember_start(const KSpace &kspace)
{
  self_energy_of_mask_.clear();
  if (modify->get_compute_by_style("^group/group").empty()) return;
  for (int i = 0; i < atom->nlocal; ++i)
    self_energy_of_mask_[atom->mask[i]] +=
        force->qqrd2e * kspace.g_ewald * sog2d::square(atom->q[i]) / sog2d::SQRT_PI;
}

// The compute takes twice the energy of the first call, less that of the call for the overlap,
// less the overlap's self energy.
void GroupCoupling::compute(KSpace &kspace, SiteList &sites, sog2d::Supervisor &supervisor,
                            int group_a, int group_b, bool overlap_only, double units)
{
  const auto in_both = [=](int mask) { return (mask & group_a) && (mask & group_b); };
  const auto is_source = [=](int mask) {
    return overlap_only ? in_both(mask) : (mask & group_b) != 0;
  };
  const auto is_target = [=](int mask) {
    return overlap_only ? in_both(mask) : (mask & group_a) != 0;
  };

  const sog2d::Solution &solution = supervisor.solve(sites.charged_only_if(is_source));
  sog2d::Field sum;
  for (std::size_t i = 0; i < sites.size(); ++i) {
    if (!is_target(atom->mask[sites.atom_of(i)])) continue;
    const double charge = units * sites.sites()[i].q;
    sum.potential += charge * solution.fields[i].potential / 2;
    for (int c = 0; c < 3; ++c) sum.e[c] += charge * solution.fields[i].e[c];
  }
  for (const auto &[mask, self_energy] : self_energy_of_mask_)
    if (overlap_only && in_both(mask)) sum.potential -= self_energy;
  sog2d::sum_over_ranks(world, &sum);
  kspace.e2group = sum.potential;
  for (int c = 0; c < 3; ++c) kspace.f2group[c] = sum.e[c];
}

}  // namespace LAMMPS_NS::SOG2D
