#include "kspace/kspace_sog2d.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <new>
#include <optional>

#include "atom.h"
#include "citeme.h"
#include "comm.h"
#include "error.h"
#include "fix.h"
#include "force.h"
#include "host/compute_commands.h"
#include "host/neighboring.h"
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

const char *const PARTIAL_PAIRS =
    "excluded, softened and scaled pairs keep their far field, as with the stock solver. It "
    "depends "
    "on the splitting, so the energy differs from that without the suffix";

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

// Of the error, where there are two laws. They add in squares, and the tail's is cheap to lower.
constexpr double COULOMB_SHARE = 0.95;
constexpr double TAIL_SHARE = 0.3;

// LAMMPS doubles the repeats of a timing for as long as the time is below a second.
constexpr double UNTIMED = std::numeric_limits<double>::quiet_NaN();

}  // namespace

KSpaceSOG2D::KSpaceSOG2D(LAMMPS *lmp)
    : Settings(lmp),
      activity_(lmp),
      onlookers_(lmp),
      pair_load_(lmp),
      decomposition_(lmp),
      groups_(lmp),
      log_(lmp),
      split_readers_(lmp),
      coulomb_(lmp, decomposition_, g_ewald_),
      tail_(lmp, decomposition_, g_ewald_6_),
      precision_(lmp, true),
      obstacle_(NOT_INITIALIZED)
{
  group_group_enable = 1;
  SOG2D::watch_new_computes(*modify);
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
    require_plan();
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

void KSpaceSOG2D::require_plan() const
{
  if (!obstacle_.empty()) error->all(FLERR, "Kspace style {}: {}", force->kspace_style, obstacle_);
}

const sog2d::NearTable &KSpaceSOG2D::table_of(const SOG2D::LongRange &law) const
{
  require_plan();
  if (!law.is_on()) error->all(FLERR, "Kspace style {}: {}", force->kspace_style, NOT_INITIALIZED);
  return law.supervisor().engine().table();
}

double KSpaceSOG2D::dispersion_cutoff_of(const Pair &pair) const
{
  return tail_pairs_ && tail_pairs_->includes(pair) ? tail_pairs_->cutoff() : 0;
}

void KSpaceSOG2D::init()
{
  obstacle_ = NOT_INITIALIZED;
  stock_.reset();
  laws_.clear();
  scale = 1;  // whatever fix adapt left
  qqrd2e = force->qqrd2e;
  try {
    check_box();
    read_pair_styles();
    refuse_half_of_splitting();
    refusing([&] { assign_tasks(); });
    wall_options().check();
    check_stock_keywords(*pairs_, *tail_pairs_);
    refusing([&] { plan_for_run(); });
  } catch (const SOG2D::Unsupported &problem) {
    if (!stock_name()) error->all(FLERR, std::string(problem.what()));
    return hand_over(problem.what());
  }
  show_own_traits();
  group_group_enable = coulomb_.is_on() ? 1 : 0;  // the compute reads the charges
  slab_volfactor_.show(SOG2D::GroupCoupling::SLAB_FACTOR);
  if (coulomb_.is_on()) groups_.remember_start(*this);
  onlookers_.init(has_stock_electrodes() ? 0 : resting_group_);
  pair_load_.offer();
  warn_of_net_charge();
  advise();
}

void KSpaceSOG2D::refuse_half_of_splitting() const
{
  const bool is_half = !compute_flag || pairs_->is_any_off() || tail_pairs_->is_any_off();
  if (is_half && can_stock_solve_slab() && !pairs_->has_named_style())
    throw SOG2D::Unsupported(
        "'compute no' asks for one part of its splitting, and sog2d splits differently");
}

void KSpaceSOG2D::plan_for_run()
{
  rounding_ = {};
  precision_.note_init();
  activity_.note_init();
  obstacle_.clear();
  try {
    for (SOG2D::LongRange *law : laws_) {
      law->sites().collect(options_for(*law, false));
      if (law->plan_for_run(activity_)) precision_.note_change(), log_.note_new_plan();
    }
  } catch (const sog2d::Refusal &refusal) {
    if (can_stock_solve_slab() && is_stock_bounded() && !pairs_->has_named_style())
      throw SOG2D::Unsupported(std::string("For sog2d, ") + refusal.what());
    // Commands such as delete_atoms initialise without computing, and may be the very remedy.
    if (activity_.is_running()) throw;
    obstacle_ = refusal.what();
    for (SOG2D::LongRange *law : laws_) law->publish_any_splitting();
  }
}

// LAMMPS's own warning, which it gives once. The images in walls carry a charge of their own.
void KSpaceSOG2D::warn_of_net_charge()
{
  constexpr int HAS_WARNED = 2;
  natoms_original = atom->natoms;
  if (coulomb_.is_on() && !wall_options().any() && warn_nonneutral != HAS_WARNED)
    KSpace::qsum_qsq(0);
}

void KSpaceSOG2D::advise()
{
  if (!pairs_->slow_style().empty())
    notice_once(fmt::format("pair style {} will take most of the time; run with '-sf sog2d' for a "
                            "version that is several times faster",
                            pairs_->slow_style()),
                "advice");
  if (tail_.is_on() && !modify->get_compute_by_style("^fep").empty() && comm->me == 0)
    error->warning(FLERR,
                   "Compute fep leaves out the far field of dispersion unless it perturbs a charge "
                   "too; if it does not, add 'atom charge' with a change of zero");
  split_readers_.warn(tail_.is_on());
}

void KSpaceSOG2D::hand_over(const std::string &reason)
{
  obstacle_ = NOT_INITIALIZED;
  if (wall_options().any() || asks_for_dispersion())
    error->all(FLERR, "Kspace_modify {} needs sog2d, which cannot run. {}",
               asks_for_dispersion() ? "dispersion" : "wall", reason);
  notice_once(fmt::format("the stock {} runs in place of sog2d. {}", stock_name(), reason));
  coulomb_.switch_off(), tail_.switch_off(), laws_.clear(), tail_pairs_.reset();
  stock_ = start_stock_solver();
}

int KSpaceSOG2D::timing(int repeats, double &time_3d, double &time_1d)
{
  time_3d = time_1d = UNTIMED;
  return stock_ ? stock_->get().timing(repeats, time_3d, time_1d) : 0;
}

int KSpaceSOG2D::timing_1d(int repeats, double &time)
{
  time = UNTIMED;
  return stock_ ? stock_->get().timing_1d(repeats, time) : 0;
}

int KSpaceSOG2D::timing_3d(int repeats, double &time)
{
  time = UNTIMED;
  return stock_ ? stock_->get().timing_3d(repeats, time) : 0;
}

void KSpaceSOG2D::setup()
{
  if (stock_) stock_->get().setup();
}

void KSpaceSOG2D::reset_grid()
{
  if (stock_) stock_->get().reset_grid();
}

void KSpaceSOG2D::read_pair_styles()
{
  if (has_stock_electrodes() && force->pair && force->pair->tip4pflag)
    error->all(FLERR,
               "The stock fix electrode does not know of TIP4P M sites; run with '-sf sog2d', or "
               "add /sog2d to the name of the fix");
  pairs_ = std::make_unique<SOG2D::CoulombPairs>(lmp, tip4pflag, stock_name() != nullptr);
  tail_pairs_ =
      std::make_unique<SOG2D::DispersionPairs>(lmp, asks_for_dispersion(), stock_name() != nullptr);
  electrode_mask_ = electrode_mask();
  const bool needs_coulomb =
      pairs_->any() || !tail_pairs_->any() || electrode_mask_ || wall_options().any();
  if (needs_coulomb && !atom->q_flag)
    throw SOG2D::Unsupported(fmt::format(
        "Kspace style {} needs the charge attribute q; use an atom_style such as charge or full",
        force->kspace_style));
  if (needs_coulomb && !pairs_->any())
    throw SOG2D::Unsupported(fmt::format(
        "Kspace style {} is incompatible with pair style {}, which has no long-range Coulomb term; "
        "use lj/cut/coul/sog, coul/sog or a coul/long style",
        force->kspace_style, force->pair_style));
  water_.reset();
  if (tip4pflag) water_ = std::make_unique<SOG2D::FourSiteWater>(lmp, pairs_->water_style());
  // rRESPA returns the forces on ghost atoms only on the levels of pair and bonded styles.
  ghost_forces_ = tip4pflag && utils::strmatch(update->integrate_style, "^respa")
                      ? std::make_unique<SOG2D::GhostForces>(lmp)
                      : nullptr;
  if (has_stock_electrodes()) check_stock_electrodes();
  resting_group_ =
      electrode_mask_ && !SOG2D::is_integrated(*lmp, electrode_mask_) ? electrode_mask_ : 0;
}

void KSpaceSOG2D::assign_tasks()
{
  find_accuracy();
  const bool has_both = pairs_->any() && tail_pairs_->any();
  if (pairs_->any()) {
    sog2d::Request asked = coulomb_request(*pairs_, has_both ? COULOMB_SHARE : 1);
    if (water_) asked.site_slack = std::abs(water_->site_distance());
    if (electrode_mask_) asked.least_charge = ELECTRODE_CHARGE * asked.unit_charge;
    const auto square_of = [this, least = asked.least_charge](int i) {
      return sog2d::square(
          std::max(std::abs(atom->q[i]), atom->mask[i] & electrode_mask_ ? least : 0));
    };
    coulomb_.take_on(asked, {pairs_.get(), force->qqrd2e, electrode_mask_ != 0,
                             pairs_->is_partial_by_design(), stock_tuning(asked.law), square_of});
    laws_.push_back(&coulomb_);
  } else {
    coulomb_.switch_off();
  }
  if (tail_pairs_->any()) {
    const sog2d::Request asked = dispersion_request(*tail_pairs_, has_both ? TAIL_SHARE : 1);
    const auto square_of = [this](int i) {
      return std::abs(tail_pairs_->coefficient(atom->type[i], atom->type[i]));
    };
    SOG2D::mix_pair_coefficients(lmp);
    tail_.take_on(asked, {tail_pairs_.get(), 1, false, tail_pairs_->has_exclusions(),
                          stock_tuning(asked.law), square_of});
    laws_.push_back(&tail_);
  } else {
    tail_.switch_off();
  }
  adopt_stock_accuracy();
}

void KSpaceSOG2D::adopt_stock_accuracy()
{
  const auto is_tightened = [](const SOG2D::LongRange *law) { return law->is_tightened(); };
  if (std::none_of(laws_.begin(), laws_.end(), is_tightened)) return;
  accuracy = 0;
  for (const SOG2D::LongRange *law : laws_)
    accuracy = std::hypot(accuracy, law->units() * law->supervisor().request().error);
  notice_once(fmt::format(
      "{} would have been more accurate than was asked for, so sog2d plans for {:.2g}; for the "
      "speed of the accuracy alone, use a sog2d kspace style by name",
      stock_name(), accuracy / unit_force()));
}

SOG2D::SiteList::Options KSpaceSOG2D::options_for(const SOG2D::LongRange &law, bool has_ghosts)
{
  require_plan();
  const sog2d::Request &request = law.supervisor().request();
  SOG2D::SiteList::Options options{0, has_ghosts, request.cutoff};
  if (&law == &tail_) {
    options.mixing = tail_pairs_->mixing(request.error);
    options.withdrawn = tail_pairs_->withdrawn_groups();
  } else {
    options.uncharged_too = electrode_mask_;
    options.water = has_ghosts ? water_.get() : nullptr;
    options.walls = wall_options().walls();
  }
  return options;
}

void KSpaceSOG2D::review(Moment moment)
{
  for (SOG2D::LongRange *law : laws_)
    if (law->review(activity_, moment)) precision_.note_change();
}

void KSpaceSOG2D::follow_atoms()
{
  if (const std::string problem = problem_with_tilt(); !problem.empty()) error->all(FLERR, problem);
  require_plan();
  refusing([&] {
    for (SOG2D::LongRange *law : laws_) law->sites().collect(options_for(*law, true));
    review(Moment::AFTER_NEAR_FIELD);
  });
}

const sog2d::Solution &KSpaceSOG2D::solve(sog2d::Span<const sog2d::Site> sites)
{
  const sog2d::Solution *solution = nullptr;
  refusing([&] { solution = &coulomb_.supervisor().solve(sites); });
  return *solution;
}

void KSpaceSOG2D::add_far_potentials(const SOG2D::Probing &probing, sog2d::Sampling sampling,
                                     double *potentials)
{
  SOG2D::SiteList &sites = coulomb_.sites();
  const std::vector<bool> sensors = sites.sensors_of(probing);
  refusing([&] {
    const sog2d::Solution &solution = coulomb_.supervisor().sample(
        sites.charged_only_if([&](int mask) { return probing.is_source(mask); }), sensors,
        sampling);
    for (std::size_t site = 0; site < sensors.size(); ++site)
      if (sensors[site]) potentials[sites.atom_of(site)] += solution.fields[site].potential;
  });
}

void KSpaceSOG2D::before_near_field()
{
  require_plan();
  const bool is_at_start = activity_.is_at_start();
  refusing([&] {
    for (SOG2D::LongRange *law : laws_) {
      const SOG2D::SiteList::Options options = options_for(*law, false);
      sog2d::Multipoles all = law->sites().multipoles(options);
      sog2d::sum_over_ranks(world, &all);
      law->follow_strength(all.q2);
      if (!law->supervisor().is_surprised_by(all) && !is_at_start) continue;
      law->sites().collect(options);
      if (law->review(activity_, is_at_start ? Moment::START : Moment::BEFORE_NEAR_FIELD))
        precision_.note_change();
    }
  });
}

SOG2D::PrecisionRequest KSpaceSOG2D::precision_request() const
{
  require_plan();
  return {given_precision(), accuracy, laws_.front()->supervisor().request().exact_table};
}

sog2d::Precision KSpaceSOG2D::choose_precision()
{
  const sog2d::Precision precision = precision_.choose(
      precision_request(),
      [&](sog2d::Precision trial, double *forces) {
        const sog2d::Wanted wanted{false, false, true, 0, trial};
        for (SOG2D::LongRange *law : laws_)
          add_forces(*law, law->supervisor().solve(law->sites().sites(), wanted), forces);
        if (wall_options().walls().reflect()) add_forces(coulomb_, solve_walls(wanted), forces);
      },
      rounding_);
  if (activity_.is_first_evaluation() && activity_.is_dynamics())
    log_.precision(rounding_.error / unit_force(), accuracy / unit_force(), rounding_.is_single);
  return precision;
}

void KSpaceSOG2D::verify()
{
  double measured = rounding_.error;
  std::size_t most_atoms = 0;
  for (SOG2D::LongRange *law : laws_) {
    const auto [of_law, atoms] = law->supervisor().verify(law->sites().charges(), verify_samples());
    measured = std::hypot(measured, law->units() * of_law);
    most_atoms = std::max(most_atoms, atoms);
  }
  log_.verification(measured / unit_force(), accuracy / unit_force(), most_atoms,
                    pairs_->is_ewald() || tail_pairs_->is_ewald());
}

void KSpaceSOG2D::qsum_qsq(int warning_flag)
{
  if (stock_) return stock_->get().qsum_qsq(warning_flag);
  // Outside a run the pair style may have been replaced, and init() is still to come.
  if (!obstacle_.empty() || !activity_.is_running()) return;
  warn_of_net_charge();
  activity_.note_new_charges();
  before_near_field();
}

void KSpaceSOG2D::compute(int eflag, int vflag)
{
  ev_init(eflag, vflag);
  if (stock_) return stock_->compute(eflag, vflag);
  follow_atoms();
  pair_load_.update();
  if (atom->natoms != natoms_original) warn_of_net_charge();
  if (coulomb_.is_on()) pairs_->check_coverage(electrode_mask_, water_ ? water_->oxygen_type() : 0);
  refusing([&] {
    const sog2d::Wanted wanted{vflag_global != 0, vflag_atom != 0, evflag == 0, 0,
                               choose_precision()};
    if (activity_.is_first_evaluation() && verify_samples() > 0) verify();
    for (SOG2D::LongRange *law : laws_) {
      const bool is_partial =
          law == &tail_ ? tail_pairs_->has_exclusions() : pairs_->is_partial(scale);
      if (is_partial && stock_name() && activity_.is_first_evaluation()) notice_once(PARTIAL_PAIRS);
      add_results(*law, law->supervisor().evaluate(law->sites().sites(), wanted, is_partial));
    }
    if (wall_options().walls().reflect()) add_results(coulomb_, solve_walls(wanted));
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
  voltage_ = wall_options().voltage();
  const sog2d::Charges own = charges().charges();
  sog2d::Solution &solution =
      near_images_.solve({own.walls, own.sites, coulomb_.sites().ghosts(), neighbor->skin},
                         near_table(), wanted, world);
  if (voltage_ != 0)
    sog2d::add_voltage(voltage_, own.walls, own.cell, own.sites, wanted, world, solution);
  return solution;
}

std::array<double, 2> KSpaceSOG2D::wall_charges()
{
  refusing([&] { coulomb_.sites().collect(options_for(coulomb_, true)); });
  const sog2d::Charges own = charges().charges();
  return own.walls.charges(sog2d::moments_about(own.walls.origin(), own.sites, world), own.cell,
                           voltage_);
}

double KSpaceSOG2D::units_of(const SOG2D::LongRange &law) const
{
  return &law == &coulomb_ ? force->qqrd2e * scale : 1;
}

void KSpaceSOG2D::add_forces(const SOG2D::LongRange &law, const sog2d::Solution &solution,
                             double *forces) const
{
  const double units = units_of(law);
  const sog2d::Span<const sog2d::Site> sites = law.sites().sites();
  law.sites().share_out([&](std::size_t site, int to, double share) {
    const sog2d::Vec3 on_site = solution.force(site, sites[site].q);
    for (int c = 0; c < 3; ++c) forces[std::size_t{3} * to + c] += units * share * on_site[c];
  });
}

void KSpaceSOG2D::add_results(const SOG2D::LongRange &law, const sog2d::Solution &solution)
{
  const double units = units_of(law);
  const sog2d::Span<const sog2d::Site> sites = law.sites().sites();
  if (ghost_forces_) {
    add_forces(law, solution, ghost_forces_->start());
    ghost_forces_->deliver();
  } else if (!sites.empty()) {
    add_forces(law, solution, atom->f[0]);
  }
  if (eflag_global) energy += units * solution.energy;
  for (int c = 0; c < 6 && vflag_global; ++c) virial[c] += units * solution.virial[c];
  if (eflag_atom)
    law.sites().share_out([&](std::size_t site, int to, double share) {
      eatom[to] += units * share * sites[site].q * solution.fields[site].potential / 2;
    });
  if (vflag_atom)
    law.sites().share_out([&](std::size_t site, int to, double share) {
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
    sog2d::Field sum{{}, overlap_only ? -groups_.self_energy_of_overlap(group_a, group_b) : 0};
    for (SOG2D::LongRange *law : laws_)
      sum.add(units_of(*law), groups_.between(*law, group_a, group_b, overlap_only != 0));
    sog2d::sum_over_ranks(world, &sum);
    e2group = sum.potential;
    std::copy(sum.e.begin(), sum.e.end(), f2group);
  });
}

double KSpaceSOG2D::memory_usage()
{
  const double per_atom = sizeof(double) * (maxeatom + 6.0 * maxvatom);
  if (stock_) return per_atom + stock_->get().memory_usage();
  return per_atom + static_cast<double>(coulomb_.bytes() + tail_.bytes() + near_images_.bytes());
}

}  // namespace LAMMPS_NS
