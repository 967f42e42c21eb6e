// What sog2d does before a run: it reads the input, and plans.

#include "atom.h"
#include "comm.h"
#include "error.h"
#include "fix.h"
#include "force.h"
#include "host/boundaries.h"
#include "host/compat.h"
#include "host/hybrid.h"
#include "host/neighboring.h"
#include "host/run_state.h"
#include "host/scoped_value.h"
#include "host/unsupported.h"
#include "kspace/own_solver.h"
#include "modify.h"
#include "pair/pair_sog.h"
#include "update.h"

namespace LAMMPS_NS::SOG2D {

using sog2d::Law;

void OwnSolver::init(bool serves_stock_electrodes, bool is_resumed)
{
  obstacle_ = NOT_INITIALIZED;
  can_move_ghosts_ = !is_resumed && !may_run_without_set_up(*lmp);
  if (can_move_ghosts_) ghost_reach_.release();
  front_.check_box();
  if (has_stock_electrodes() && force->pair && force->pair->tip4pflag)
    error->all(FLERR,
               "The stock fix electrode does not know of TIP4P M sites; run with '-sf sog2d', or "
               "add /sog2d to the name of the fix");
  read_pair_styles();
  if (has_stock_electrodes()) check_stock_electrodes(serves_stock_electrodes);
  refuse_half_of_splitting();
  refuse_coming_tilt();
  sog2d::Setup setup = make_setup();
  free_cutoffs(setup);
  front_.wall_options().check();
  front_.check_stock_keywords(*pairs_, *tail_pairs_);
  find_stock_splitting();
  plan_for_run(setup);
}

bool OwnSolver::has_stock_electrodes() const
{
  return modify->get_fix_by_style("^electrode").size() >
         modify->get_fix_by_style("^electrode.*/sog2d$").size();
}

void OwnSolver::check_stock_electrodes(bool are_served) const
{
  if (!are_served)
    error->all(FLERR,
               "The stock fix electrode does not work with kspace style {}; run with '-sf sog2d', "
               "or use kspace_style sog2d/electrode",
               force->kspace_style);
  if (pairs_->styles().size() > 1)
    throw Unsupported(
        "Fix electrode works with only one Coulomb sub-style of a hybrid pair style; "
        "overlay one coul/sog or coul/long on all types");
}

void OwnSolver::read_pair_styles()
{
  const bool is_lenient = front_.stock_name() != nullptr;
  pairs_ = std::make_unique<CoulombPairs>(lmp, front_.tip4pflag, is_lenient);
  tail_pairs_ = std::make_unique<DispersionPairs>(lmp, front_.asks_for_dispersion(), is_lenient);
  electrode_mask_ = 0;
  for (const Fix *fix : modify->get_fix_by_style("^electrode")) electrode_mask_ |= fix->groupbit;
  const bool needs_coulomb =
      pairs_->any() || !tail_pairs_->any() || electrode_mask_ || front_.wall_options().any();
  if (needs_coulomb && !atom->q_flag)
    throw Unsupported(fmt::format(
        "Kspace style {} needs the charge attribute q; use an atom_style such as charge or full",
        force->kspace_style));
  if (needs_coulomb && !pairs_->any())
    throw Unsupported(fmt::format(
        "Kspace style {} is incompatible with pair style {}, which has no long-range Coulomb term; "
        "use lj/cut/coul/sog, coul/sog or a coul/long style",
        force->kspace_style, force->pair_style));
  water_.reset(), ghost_forces_.reset();
  if (!front_.tip4pflag) return;
  water_ = std::make_unique<HostWater>(lmp, pairs_->water_style());
  water_->require_ghosts(pairs_->cutoff());
  // rRESPA returns the forces on ghost atoms only on the levels of pair and bonded styles.
  if (run_state().has_substeps) ghost_forces_ = std::make_unique<GhostForces>(lmp);
}

/// To the stock solver.
bool OwnSolver::may_hand_over() const
{
  return front_.can_stock_solve() && !pairs_->has_named_style();
}

void OwnSolver::refuse_half_of_splitting() const
{
  const bool is_half = is_half_of_splitting_used();
  const bool is_written = is_current_command(*input, "pair_write");
  if ((is_half || is_written) && may_hand_over())
    throw Unsupported(
        fmt::format("'{}' asks for one part of its splitting, and sog2d splits differently",
                    is_half ? "compute no" : "pair_write"));
}

// No solver can take over during a run. If none could now, the fix may yet leave the tilt at zero.
void OwnSolver::refuse_coming_tilt() const
{
  if (const std::string problem = problem_with_shear(*lmp); !problem.empty() && may_hand_over())
    throw Unsupported(problem);
}

sog2d::Setup OwnSolver::make_setup()
{
  sog2d::Setup setup = front_.setup_for(*pairs_, *tail_pairs_);
  for (const SubStyle &sub : sub_styles(*force))
    if (const PairSOG *ours = PairSOG::as_ours(sub.pair); ours && ours->may_have_curves())
      setup.has_curves = true;
  setup.electrode_groups = electrode_mask_;
  if (electrode_mask_ && !is_integrated(*lmp, electrode_mask_))
    setup.resting_groups = electrode_mask_;
  if (setup.coulomb) {
    setup.coulomb->is_partial = pairs_->is_partial_by_design();
    if (electrode_mask_ && pairs_->is_ewald())
      setup.coulomb->splitting_is_copied = true;  // by the fix
  }
  if (setup.dispersion) {
    setup.dispersion->is_partial = tail_pairs_->has_exclusions();
    setup.coefficients = tail_pairs_.get();
    init_pair_out_of_turn(lmp);  // for its mixed coefficients
  }
  return setup;
}

void OwnSolver::find_stock_splitting()
{
  // Electrodes and compute group/group would not learn of it.
  const bool is_near_field_read =
      electrode_mask_ || !modify->get_compute_by_style("^group/group").empty();
  const bool is_plain_hybrid =
      is_hybrid(*force) && !is_hybrid(*force, "/scaled") && !is_hybrid(*force, "/molecular");
  const bool mimics_stock = is_plain_hybrid && !is_near_field_read && pairs_->any() &&
                            !pairs_->is_ewald() && !pairs_->has_exclusions() &&
                            front_.can_stock_solve() &&
                            !utils::strmatch(front_.stock_name(), "^msm");
  if (mimics_stock) {
    const sog2d::Atoms now = atoms();
    sog2d::TypeSet charged;
    charged.add(
        now, [&](int i) { return now.q[i] != 0; }, decomposition_.comm());
    pairs_->mimic_stock_for(charged);
  }
  if (mimics_stock || pairs_->has_soft_cores()) stock_g_ewald_ = front_.stock_g_ewald(*pairs_);
  if (pairs_->has_soft_cores()) tell_of_stock_splitting("soft cores");
}

void OwnSolver::tell_of_stock_splitting(const char *pairs)
{
  front_.notice_once(
      fmt::format("{} keep the far field of g_ewald = {:.8g}, as with a stock solver; to compare "
                  "separate jobs exactly, give them one value with 'kspace_modify gewald'",
                  pairs, stock_g_ewald_));
}

void OwnSolver::plan_for_run(const sog2d::Setup &setup)
{
  const ScopedValue planning(is_planning_for_run_, true);
  const sog2d::ThreadScope scope(threads());
  topology_.init();
  obstacle_.clear();
  try {
    solver_.set_up(setup);
    for (const sog2d::Term *term : solver_.terms()) publish_splitting(*term);
  } catch (const sog2d::Refusal &refusal) {
    obstacle_ = refusal.what();
    if (may_hand_over() && front_.is_stock_bounded(*pairs_))
      throw Unsupported("For sog2d, " + obstacle_);
    // Commands such as delete_atoms initialise without computing, and may be the very remedy.
    if (update->whichflag != 0) require_plan();
    for (const sog2d::Term *term : solver_.terms())
      if (TwoWayMember<double> &g_ewald = front_.g_ewald_of(term->law()); g_ewald.shown() == 0)
        g_ewald.show(3 / term->request().cutoff);  // for the pair styles to start with
  } catch (const std::bad_alloc &) {
    run_out_of_memory();
  }
  if (solver_.accuracy() == front_.accuracy) return;
  front_.accuracy = solver_.accuracy();
  front_.notice_once(fmt::format(
      "{} would have been more accurate than was asked for, so sog2d plans for {:.2g}; for the "
      "speed of the accuracy alone, use a sog2d kspace style by name",
      front_.stock_name(), front_.accuracy / front_.unit_force()));
}

void OwnSolver::share_plans(MPI_Comm replicas)
{
  if (!solver_.terms().empty())
    use([&](sog2d::Solver &solver) { solver.share_plans(ranks_of(replicas)); });
}

void OwnSolver::finish_init()
{
  self_energy_of_mask_.clear();
  if (solves(Law::COULOMB)) {
    front_.warn_of_net_charge(true);
    const bool has_groups = !modify->get_compute_by_style("^group/group").empty();
    for (int i = 0; i < atom->nlocal && has_groups; ++i)
      self_energy_of_mask_[atom->mask[i]] +=
          force->qqrd2e * front_.g_ewald * sog2d::square(atom->q[i]) / sog2d::SQRT_PI;
  }
  force_readers_.init(has_stock_electrodes() ? 0 : solver_.resting_groups());
  if (obstacle_.empty()) reach_with_ghosts();
  pair_load_.offer();
  keep_sorting_small();
  advise();
  if (threads() > 1 && !sog2d::has_openmp())
    front_.notice_once("this sog2d was built without OpenMP, so each rank has one thread");
  core_use_.tell_of_threads(threads());
}

void OwnSolver::advise()
{
  if (!pairs_->slow_style().empty())
    front_.notice_once(fmt::format("pair style {} will take most of the time; run with '-sf sog2d' "
                                   "for a version that is several times faster",
                                   pairs_->slow_style()),
                       "advice");
  if (solves(Law::DISPERSION) && !modify->get_compute_by_style("^fep").empty() && comm->me == 0)
    error->warning(FLERR,
                   "Compute fep leaves out the far field of dispersion unless it perturbs a charge "
                   "too; if it does not, add 'atom charge' with a change of zero");
  split_readers_.warn(solves(Law::DISPERSION));
}

void OwnSolver::switch_off()
{
  obstacle_ = NOT_INITIALIZED;
  solver_.switch_off(), tail_pairs_.reset();
}

}  // namespace LAMMPS_NS::SOG2D
