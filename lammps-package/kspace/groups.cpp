#include "kspace/groups.h"

#include "atom.h"
#include "force.h"
#include "modify.h"

namespace LAMMPS_NS::SOG2D {

void GroupCoupling::remember_start(const KSpace &kspace)
{
  self_energy_of_mask_.clear();
  if (modify->get_compute_by_style("^group/group").empty()) return;
  for (int i = 0; i < atom->nlocal; ++i)
    self_energy_of_mask_[atom->mask[i]] +=
        force->qqrd2e * kspace.g_ewald * sog2d::square(atom->q[i]) / sog2d::SQRT_PI;
}

double GroupCoupling::self_energy_of_overlap(int group_a, int group_b) const
{
  double sum = 0;
  for (const auto &[mask, self_energy] : self_energy_of_mask_)
    if ((mask & group_a) && (mask & group_b)) sum += self_energy;
  return sum;
}

// The compute takes twice the energy of the first call, less that of the call for the overlap,
// less the overlap's self energy.
sog2d::Field GroupCoupling::between(LongRange &law, int group_a, int group_b,
                                    bool overlap_only) const
{
  const auto is_in = [=](int mask, int group) {
    return overlap_only ? (mask & group_a) && (mask & group_b) : (mask & group) != 0;
  };
  SiteList &sites = law.sites();
  const sog2d::Solution &solution =
      law.supervisor().solve(sites.charged_only_if([&](int mask) { return is_in(mask, group_b); }));
  sog2d::Field sum;
  for (std::size_t i = 0; i < sites.size(); ++i)
    if (is_in(atom->mask[sites.atom_of(i)], group_a))
      sum.add(sites.sites()[i].q, {solution.fields[i].e, solution.fields[i].potential / 2});
  return sum;
}

}  // namespace LAMMPS_NS::SOG2D
