#include "kspace/kspace_sog2d.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <new>
#include <optional>

#include "atom.h"
#include "citeme.h"
#include "error.h"
#include "fix.h"
#include "force.h"
#include "host/commands.h"
#include "modify.h"
#include "neighbor.h"
#include "support/collective.h"
#include "support/refusal.h"
#include "update.h"
#include "walls/voltage.h"

namespace LAMMPS_NS {
namespace {

using sog2d::Moment;

const std::string PARTIAL_PAIRS =
    "excluded, softened and scaled pairs keep their far field, as with the stock solver. It "
    "depends on the splitting, so the energy differs from that without the suffix";

const char *const CITATION =
    "kspace_style sog2d: doi:10.48550/arXiv.2412.04595\n\n"
    "@Article{Gao24,\n"
    " author = {X. Gao and S. Jiang and J. Liang and Z. Xu and Q. Zhou},\n"
    " title = {A fast spectral sum-of-{G}aussians method for electrostatic summation in quasi-2{D} "
    "systems},\n"
    " journal = {arXiv:2412.04595},\n"
    " year = 2024\n"
    "}\n\n";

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
  SOG2D::watch_commands(*modify);
  SOG2D::watch_replica_commands(*input);
  if (lmp->citeme) lmp->citeme->add(CITATION);
}

/// The one place where the core's exceptions become LAMMPS errors.
void KSpaceSOG2D::refusing(const std::function<void()> &action)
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

// LAMMPS's own warning, which it gives once. The images in walls carry a charge of their own.
void KSpaceSOG2D::warn_of_net_charge()
{
  constexpr int HAS_WARNED = 2;
  natoms_original = atom->natoms;
  if (coulomb_.is_on() && !wall_options().any() && warn_nonneutral != HAS_WARNED)
    KSpace::qsum_qsq(0);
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
  if (stock_) stock_->setup();
}

void KSpaceSOG2D::reset_grid()
{
  if (stock_) stock_->get().reset_grid();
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

/// Whether some near field is left out or scaled, which holds the splitting. Collective.
bool KSpaceSOG2D::is_partial(const SOG2D::LongRange &law)
{
  if (&law == &tail_) return tail_pairs_->has_exclusions();
  pairs_->check_coverage(electrode_mask_, water_ ? water_->oxygen_type() : 0);
  return pairs_->is_partial(scale);
}

void KSpaceSOG2D::before_near_field()
{
  require_plan();
  const bool is_at_start = activity_.is_at_start();
  if (is_at_start && coulomb_.is_on() && is_partial(coulomb_)) coulomb_.note_partial_near_field();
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
                    has_stock_near_field());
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
  if (split_readers_.awaits_charges() && (eflag_global || update->ntimestep == update->laststep))
    split_readers_.warn(tail_.is_on());
  refusing([&] {
    const sog2d::Wanted wanted{vflag_global != 0, vflag_atom != 0, evflag == 0, 0,
                               choose_precision()};
    if (activity_.is_first_evaluation() && verify_samples() > 0) verify();
    for (SOG2D::LongRange *law : laws_) {
      const bool is_held = is_partial(*law);
      if (is_held && stock_name()) notice_once(PARTIAL_PAIRS);
      add_results(*law, law->supervisor().evaluate(law->sites().sites(), wanted, is_held));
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
