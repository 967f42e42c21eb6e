#include "kspace/kspace_sog2d.h"

#include <cmath>
#include <new>

#include "atom.h"
#include "citeme.h"
#include "error.h"
#include "fix.h"
#include "force.h"
#include "host/onlookers.h"
#include "host/unsupported.h"
#include "modify.h"
#include "neighbor.h"
#include "support/collective.h"
#include "support/refusal.h"
#include "update.h"
#include "walls/voltage.h"

namespace LAMMPS_NS {
namespace {

using sog2d::Moment;

const char *const NOT_INITIALIZED =
    "it has not been initialized; use 'run 0' first, without 'pre no'";

const char *const CITATION =
    "kspace_style sog2d: doi:10.48550/arXiv.2412.04595\n\n"
    "@Article{Gao24,\n"
    " author = {X. Gao and S. Jiang and J. Liang and Z. Xu and Q. Zhou},\n"
    " title = {A fast spectral sum-of-{G}aussians method for electrostatic summation in quasi-2{D} "
    "systems},\n"
    " journal = {arXiv:2412.04595},\n"
    " year = 2024\n"
    "}\n\n";

// Electrodes start uncharged. Planning for this much on every site also makes the capacitance
// matrix as accurate as the forces.
constexpr double ELECTRODE_CHARGE = 0.5;

}  // namespace

KSpaceSOG2D::KSpaceSOG2D(LAMMPS *lmp)
    : Settings(lmp),
      sites_(lmp),
      activity_(lmp),
      decomposition_(lmp),
      groups_(lmp),
      log_(lmp),
      precision_(lmp, true),
      obstacle_(NOT_INITIALIZED)
{
  group_group_enable = 1;
  if (lmp->citeme) lmp->citeme->add(CITATION);
}

/// The one place where the core's exceptions become LAMMPS errors.
template <typename Action>
void KSpaceSOG2D::refusing(const Action &action)
{
  try {
    action();
  } catch (const sog2d::Refusal &refusal) {
    obstacle_ = refusal.what();
    (void)supervisor();
  } catch (const std::bad_alloc &) {
    obstacle_ = NOT_INITIALIZED;
    error->one(
        FLERR,
        "Kspace style {} ran out of memory for its mesh; use a longer Coulomb cutoff, a looser "
        "accuracy or more nodes",
        force->kspace_style);
  }
}

int KSpaceSOG2D::electrode_mask() const
{
  int mask = 0;
  for (const Fix *fix : modify->get_fix_by_style("^electrode")) mask |= fix->groupbit;
  return mask;
}

bool KSpaceSOG2D::has_stock_electrodes() const
{
  return modify->get_fix_by_style("^electrode").size() >
         modify->get_fix_by_style("^electrode.*/sog2d$").size();
}

void KSpaceSOG2D::check_stock_electrodes() const
{
  error->all(FLERR,
             "The stock fix electrode does not work with kspace style {}; run with '-sf sog2d', or "
             "use kspace_style sog2d/electrode",
             force->kspace_style);
}

const sog2d::Supervisor &KSpaceSOG2D::supervisor() const
{
  if (!obstacle_.empty()) error->all(FLERR, "Kspace style {}: {}", force->kspace_style, obstacle_);
  return *supervisor_;
}

void KSpaceSOG2D::init()
{
  obstacle_ = NOT_INITIALIZED;
  stock_.reset();
  sog2d::Request asked;
  try {
    asked = check_input();
  } catch (const SOG2D::Unsupported &problem) {
    if (!stock_name()) error->all(FLERR, std::string(problem.what()));
    if (wall_options().any())
      error->all(FLERR, "Kspace_modify wall needs sog2d, which cannot run. {}", problem.what());
    return hand_over(problem.what());
  }
  qqrd2e = force->qqrd2e;
  rounding_ = {};
  precision_.note_init();
  group_group_enable = 1;
  if (!pairs_->slow_style().empty())
    notice_once(fmt::format("pair style {} will take most of the time; run with '-sf sog2d' for a "
                            "version that is several times faster",
                            pairs_->slow_style()),
                "advice");

  if (!supervisor_) supervisor_ = std::make_unique<sog2d::Supervisor>(asked, decomposition_);
  supervisor_->change_request(asked);
  activity_.note_init();
  obstacle_.clear();
  refusing([&] {
    try {
      plan_for_run();
    } catch (const sog2d::Refusal &refusal) {
      // Commands such as delete_atoms initialise without computing, and may be the very remedy.
      if (activity_.is_running()) throw;
      obstacle_ = refusal.what();
      if (g_ewald == 0) g_ewald_.show(3 / asked.cutoff);
    }
  });
  slab_volfactor_.show(SOG2D::GroupCoupling::SLAB_FACTOR);
  groups_.remember_start(*this);
}

void KSpaceSOG2D::hand_over(const std::string &reason)
{
  notice_once(fmt::format("the stock {} runs in place of sog2d. {}", stock_name(), reason));
  supervisor_.reset();
  stock_ = make_stock_solver();
  stock_->get().init();
  scale = 1;
  g_ewald_.show(stock_->get().g_ewald);
  g_ewald_6_.show(stock_->get().g_ewald_6);
  group_group_enable = stock_->get().group_group_enable;
}

void KSpaceSOG2D::setup()
{
  if (stock_) stock_->get().setup();
}

void KSpaceSOG2D::reset_grid()
{
  if (stock_) stock_->get().reset_grid();
}

sog2d::Request KSpaceSOG2D::check_input()
{
  check_box();
  if (has_stock_electrodes() && force->pair && force->pair->tip4pflag)
    error->all(FLERR,
               "The stock fix electrode does not know of TIP4P M sites; run with '-sf sog2d', or "
               "add /sog2d to the name of the fix");
  pairs_ = std::make_unique<SOG2D::CoulombPairs>(lmp, tip4pflag, stock_name() != nullptr);
  water_.reset();
  if (tip4pflag) water_ = std::make_unique<SOG2D::FourSiteWater>(lmp, pairs_->water_style());
  if (has_stock_electrodes()) check_stock_electrodes();
  electrode_mask_ = electrode_mask();
  resting_group_ =
      electrode_mask_ && !SOG2D::is_integrated(*lmp, electrode_mask_) ? electrode_mask_ : 0;

  sog2d::Request asked = make_request(pairs_->cutoff(), pairs_->is_ewald(), pairs_->is_tabulated());
  if (asked.ewald && asked.ewald_alpha == 0 && pairs_->is_tabulated())
    throw SOG2D::Unsupported(fmt::format(
        "Pair style table cannot take a g_ewald from kspace style {}; give the one that its "
        "file was made with, in 'kspace_modify gewald'",
        force->kspace_style));
  asked.exact_table = pairs_->wants_exact_table();
  if (water_) asked.site_slack = std::abs(water_->site_distance());
  if (electrode_mask_) asked.least_charge = ELECTRODE_CHARGE * asked.unit_charge;
  wall_options().check();
  check_stock_keywords(pairs_->is_ewald(), pairs_->is_tabulated());
  return asked;
}

void KSpaceSOG2D::plan_for_run()
{
  collect(false);
  const sog2d::Situation situation = activity_.situation(Moment::START, false);
  const std::optional<MPI_Comm> replicas = activity_.replicas();
  const std::optional<sog2d::News> news =
      replicas ? supervisor_->review_with(*replicas, sites_.charges(), situation)
               : supervisor_->review(sites_.charges(), situation);
  if (news) log_.plan_for_run(*supervisor_, pairs_->is_ewald() ? pairs_->stock_precision() : 0);
  if (news && news->broke_reliance) log_.warn_of_new_splitting();
  if (news) precision_.note_change();
  publish_splitting();
}

void KSpaceSOG2D::review(Moment moment)
{
  // Fix electrode and accelerated pair styles keep their own copy of g_ewald for the whole run.
  const bool is_copied = pairs_->is_ewald() && (electrode_mask_ || !pairs_->can_follow_g_ewald());
  const std::optional<sog2d::News> news =
      supervisor_->review(sites_.charges(), activity_.situation(moment, is_copied));
  if (!news) return;
  precision_.note_change();
  log_.plan_during_run(*supervisor_, news->cause);
  if (news->broke_reliance) log_.warn_of_new_splitting();
  const double old_g_ewald = g_ewald;
  publish_splitting();
  if (pairs_->is_ewald() && g_ewald != old_g_ewald) pairs_->follow_g_ewald();
}

void KSpaceSOG2D::publish_splitting()
{
  // Stock code that adds its own erfc term finds, with the u-series, one that has died away.
  const sog2d::Splitting &splitting = supervisor_->engine().plan().splitting;
  g_ewald_.show(splitting.ewald_alpha > 0 ? splitting.ewald_alpha : 1000 / splitting.cutoff);
}

void KSpaceSOG2D::collect(bool has_ghosts)
{
  sites_.collect({electrode_mask_, has_ghosts, supervisor().request().cutoff,
                  has_ghosts ? water_.get() : nullptr, wall_options().walls()});
}

void KSpaceSOG2D::follow_atoms()
{
  if (const std::string problem = problem_with_tilt(); !problem.empty()) error->all(FLERR, problem);
  refusing([&] {
    collect(true);
    review(Moment::AFTER_NEAR_FIELD);
  });
}

const sog2d::Solution &KSpaceSOG2D::solve(sog2d::Span<const sog2d::Site> sites)
{
  const sog2d::Solution *solution = nullptr;
  refusing([&] { solution = &supervisor_->solve(sites); });
  return *solution;
}

void KSpaceSOG2D::add_far_potentials(const SOG2D::Probing &probing, sog2d::Sampling sampling,
                                     double *potentials)
{
  const std::vector<bool> sensors = sites_.sensors_of(probing);
  refusing([&] {
    const sog2d::Solution &solution = supervisor_->sample(
        sites_.charged_only_if([&](int mask) { return probing.is_source(mask); }), sensors,
        sampling);
    for (std::size_t site = 0; site < sensors.size(); ++site)
      if (sensors[site]) potentials[sites_.atom_of(site)] += solution.fields[site].potential;
  });
}

void KSpaceSOG2D::before_near_field()
{
  sog2d::Multipoles mine;
  const double *q = atom->q;
  const double *const *x = atom->x;
  for (int i = 0, nlocal = atom->nlocal; i < nlocal; ++i)
    if (q[i] != 0) mine.add(q[i], x[i][2]);
  sog2d::Multipoles all = mine;
  sog2d::sum_over_ranks(world, &all);
  (void)supervisor();
  const bool is_at_start = activity_.is_at_start();
  if (!supervisor_->is_surprised_by(all) && !is_at_start) return;
  refusing([&] {
    collect(false);
    review(is_at_start ? Moment::START : Moment::BEFORE_NEAR_FIELD);
  });
}

SOG2D::PrecisionRequest KSpaceSOG2D::precision_request() const
{
  return {given_precision(), accuracy, supervisor().request().exact_table};
}

sog2d::Precision KSpaceSOG2D::choose_precision()
{
  const sog2d::Precision precision = precision_.choose(
      precision_request(),
      [&](sog2d::Precision trial, double *forces) {
        const sog2d::Wanted wanted{false, false, true, 0, trial};
        add_forces(supervisor_->solve(sites_.sites(), wanted), forces);
        if (wall_options().walls().reflect()) add_forces(solve_walls(wanted), forces);
      },
      rounding_);
  if (activity_.is_first_evaluation() && activity_.is_dynamics())
    log_.precision(supervisor_->request(), rounding_.error / qqrd2e, rounding_.is_single);
  return precision;
}

void KSpaceSOG2D::qsum_qsq(int warning_flag)
{
  if (stock_) return stock_->get().qsum_qsq(warning_flag);
  // Outside a run the pair style may have been replaced, and init() is still to come.
  if (!obstacle_.empty() || !activity_.is_running()) return;
  activity_.note_new_charges();
  before_near_field();
}

void KSpaceSOG2D::compute(int eflag, int vflag)
{
  ev_init(eflag, vflag);
  if (stock_) return stock_->compute(eflag, vflag);
  follow_atoms();
  pairs_->check_coverage(electrode_mask_, water_ ? water_->oxygen_type() : 0);
  refusing([&] {
    const sog2d::Precision precision = choose_precision();
    if (activity_.is_first_evaluation() && verify_samples() > 0) {
      const auto [measured, atoms] = supervisor_->verify(sites_.charges(), verify_samples());
      log_.verification(*supervisor_, std::hypot(measured, rounding_.error / qqrd2e), atoms);
    }
    const sog2d::Wanted wanted{vflag_global != 0, vflag_atom != 0, evflag == 0, 0, precision};
    add_results(supervisor_->evaluate(sites_.sites(), wanted, pairs_->is_partial(scale)));
    if (wall_options().walls().reflect()) add_results(solve_walls(wanted));
    precision_.note_forces();
    activity_.note_evaluation();
    review(Moment::AFTER_EVALUATION);
  });
}

/// What walls add to the plan's far field.
const sog2d::Solution &KSpaceSOG2D::solve_walls(const sog2d::Wanted &wanted)
{
  if (scale != 1 || pairs_->is_scaled_unlike(1))
    error->all(FLERR,
               "Kspace_modify wall does not work with soft-core or scaled Coulomb pairs, whose "
               "images would not be softened; scale the charges instead");
  const sog2d::Charges charges = sites_.charges();
  sog2d::Solution &solution = near_images_.solve(
      {charges.walls, charges.sites, sites_.ghosts(), neighbor->skin}, near_table(), wanted, world);
  if (const double voltage = wall_options().voltage(); voltage != 0)
    sog2d::add_voltage(voltage, charges.walls, charges.cell, charges.sites, wanted, world,
                       solution);
  return solution;
}

std::array<double, 2> KSpaceSOG2D::wall_charges()
{
  refusing([&] { collect(true); });
  const sog2d::Charges charges = sites_.charges();
  const sog2d::Walls &walls = charges.walls;
  return walls.charges(sog2d::moments_about(walls.origin(), charges.sites, world), charges.cell,
                       wall_options().voltage());
}

void KSpaceSOG2D::add_forces(const sog2d::Solution &solution, double *forces) const
{
  const double units = force->qqrd2e * scale;
  const sog2d::Span<const sog2d::Site> sites = sites_.sites();
  sites_.share_out([&](std::size_t site, int to, double share) {
    const sog2d::Vec3 on_site = solution.force(site, sites[site].q);
    for (int c = 0; c < 3; ++c) forces[std::size_t{3} * to + c] += units * share * on_site[c];
  });
}

void KSpaceSOG2D::add_results(const sog2d::Solution &solution)
{
  const double units = force->qqrd2e * scale;
  const sog2d::Span<const sog2d::Site> sites = sites_.sites();
  if (!sites.empty()) add_forces(solution, atom->f[0]);
  if (eflag_global) energy += units * solution.energy;
  for (int c = 0; c < 6 && vflag_global; ++c) virial[c] += units * solution.virial[c];
  if (eflag_atom)
    sites_.share_out([&](std::size_t site, int to, double share) {
      eatom[to] += units * share * sites[site].q * solution.fields[site].potential / 2;
    });
  if (vflag_atom)
    sites_.share_out([&](std::size_t site, int to, double share) {
      for (int c = 0; c < 6; ++c) vatom[to][c] += units * share * solution.site_virials[site][c];
    });
}

void KSpaceSOG2D::compute_group_group(int group_a, int group_b, int overlap_only)
{
  if (stock_) return stock_->compute_group_group(group_a, group_b, overlap_only);
  if (wall_options().walls().reflect())
    error->all(FLERR, "Compute group/group knows nothing of a wall's images; use 'kspace no'");
  follow_atoms();
  refusing([&] {
    groups_.compute(*this, sites_, *supervisor_, group_a, group_b, overlap_only != 0,
                    force->qqrd2e * scale);
  });
}

double KSpaceSOG2D::memory_usage()
{
  const double per_atom = sizeof(double) * (maxeatom + 6.0 * maxvatom);
  if (stock_) return per_atom + stock_->get().memory_usage();
  return per_atom + static_cast<double>(sites_.bytes() + near_images_.bytes() +
                                        (supervisor_ ? supervisor_->bytes() : 0));
}

}  // namespace LAMMPS_NS
