#include "kspace/own_solver.h"

#include <algorithm>

#include "atom.h"
#include "domain.h"
#include "error.h"
#include "force.h"
#include "host/neighboring.h"
#include "update.h"

namespace LAMMPS_NS::SOG2D {
namespace {

using sog2d::Law;

const std::string PARTIAL_PAIRS =
    "excluded, softened and scaled pairs keep their far field, as with the stock solver. It "
    "depends on the splitting, so the energy differs from that without the suffix";

}  // namespace

OwnSolver::OwnSolver(LAMMPS *lmp, Settings &front)
    : SolverHost(lmp),
      front_(front),
      ghost_reach_(lmp),
      pair_load_(lmp),
      split_readers_(lmp),
      slow_styles_(lmp),
      core_use_(lmp),
      log_(lmp)
{
}

double OwnSolver::dispersion_cutoff_of(const Pair &pair) const
{
  return tail_pairs_ && tail_pairs_->includes(pair) ? tail_pairs_->cutoff() : 0;
}

double OwnSolver::coulomb_constant() const
{
  return force->qqrd2e * front_.far_field_scale();
}

double OwnSolver::voltage()
{
  if (front_.far_field_scale() != 1 || pairs_->is_scaled_unlike(1) || pairs_->has_soft_cores())
    error->all(FLERR,
               "Kspace_modify wall does not work with soft-core or scaled Coulomb pairs, whose "
               "images would not be softened; scale the charges instead");
  return front_.wall_options().voltage();
}

bool OwnSolver::is_near_field_partial(Law law)
{
  const bool is_partial = law == Law::COULOMB ? pairs_->is_partial(front_.far_field_scale())
                                              : tail_pairs_->has_exclusions();
  if (is_partial && front_.stock_name()) front_.notice_once(PARTIAL_PAIRS);
  return is_partial;
}

void OwnSolver::check_charged_types(const sog2d::TypeSet &types)
{
  pairs_->check_coverage(types, water_ ? water_->oxygen_type : 0);
  if (pairs_->has_mimicked()) tell_of_stock_splitting("charges with no Coulomb sub-style");
}

void OwnSolver::note_new_plan(const sog2d::Term &term, const sog2d::NewPlan &plan)
{
  const NearStyles &styles =
      term.law() == Law::COULOMB ? static_cast<NearStyles &>(*pairs_) : *tail_pairs_;
  if (is_planning_for_run_)
    log_.plan_for_run(term, styles.stock_precision());
  else
    log_.plan_during_run(term, plan.cause);
  if (plan.broke_reliance) log_.warn_of_new_splitting(plan.cause);

  const double old_g_ewald = front_.g_ewald_of(term.law()).shown();
  publish_splitting(term);
  const bool are_styles_initialised = !is_planning_for_run_ && plan.cause != sog2d::Cause::REPLICAS;
  if (are_styles_initialised && front_.g_ewald_of(term.law()).shown() != old_g_ewald)
    styles.follow_g_ewald();
  if (are_styles_initialised && domain->box_change) ghost_reach_.shorten_to(needed_reach());
}

// Stock code that adds its own erfc term finds, with the u-series, one that has died away.
void OwnSolver::publish_splitting(const sog2d::Term &term)
{
  const sog2d::Splitting &splitting = term.controller().active_plan().plan().splitting;
  front_.g_ewald_of(term.law())
      .show(splitting.ewald_alpha > 0 ? splitting.ewald_alpha : 1000 / splitting.cutoff);
}

void OwnSolver::qsum_qsq(int /*warning_flag*/)
{
  // Outside a run the pair style may have been replaced, and init() is still to come.
  if (!obstacle_.empty() || update->whichflag == 0) return;
  if (solves(Law::COULOMB)) front_.warn_of_net_charge(true);
  use([](sog2d::Solver &solver) { solver.note_new_charges(); });
}

void OwnSolver::compute(int /*eflag*/, int /*vflag*/, const sog2d::AtomOutput &output)
{
  ghost_reach_.defend();
  sog2d::AtomOutput taken = output;
  if (ghost_forces_) taken.forces = ghost_forces_->start();
  sog2d::FarResult result;
  use([&](sog2d::Solver &solver) { result = solver.add_far_field(taken); });
  if (ghost_forces_) ghost_forces_->deliver();
  if (output.wants_energy) front_.energy = result.energy;
  if (output.wants_virial) std::copy(result.virial.begin(), result.virial.end(), front_.virial);

  log_.first_evaluation(result, solver_, front_.unit_force());
  core_use_.tell_of_threads(threads());
  if (result.rounding) core_use_.tell_of_idle_ranks();
  pair_load_.update();
  if (pairs_->slow_style().empty()) slow_styles_.watch(seconds_of_pairs_);
  keep_sorting_small();
  if (solves(Law::COULOMB)) front_.warn_of_net_charge(false);
  if (split_readers_.awaits_charges() &&
      (output.wants_energy || update->ntimestep == update->laststep))
    split_readers_.warn(solves(Law::DISPERSION));
}

void OwnSolver::keep_sorting_small()
{
  for (const sog2d::Term *term : solver_.terms()) limit_sorting_bins(lmp, term->request().cutoff);
}

// The compute takes twice the energy of the first call, less that of the call for the overlap,
// less the overlap's self energy.
void OwnSolver::compute_group_group(int group_a, int group_b, int overlap_only)
{
  if (walls().reflect())
    error->all(FLERR, "Compute group/group knows nothing of a wall's images; use 'kspace no'");
  const auto test_for = [=](int group) {
    return [=](int mask) {
      return overlap_only ? (mask & group_a) && (mask & group_b) : (mask & group) != 0;
    };
  };
  sog2d::Field sum;
  use([&](sog2d::Solver &solver) {
    solver.follow_atoms();
    sum = solver.far_field_between(test_for(group_a), test_for(group_b));
  });
  for (const auto &[mask, self_energy] : self_energy_of_mask_)
    if (overlap_only && test_for(group_a)(mask)) sum.potential -= self_energy;
  sog2d::sum_over_ranks(decomposition_.comm(), &sum);
  front_.e2group = sum.potential;
  std::copy(sum.e.begin(), sum.e.end(), front_.f2group);
}

}  // namespace LAMMPS_NS::SOG2D
