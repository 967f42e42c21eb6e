// What the kspace style does before a run: it reads the input, and plans or hands over.

#include <algorithm>
#include <cmath>
#include <optional>

#include "atom.h"
#include "comm.h"
#include "error.h"
#include "force.h"
#include "host/compat.h"
#include "host/neighboring.h"
#include "host/unsupported.h"
#include "kspace/kspace_sog2d.h"
#include "modify.h"
#include "support/refusal.h"
#include "update.h"

namespace LAMMPS_NS {
namespace {

// Electrodes start uncharged. Planning for this much on every site also makes the capacitance
// matrix as accurate as the forces.
constexpr double ELECTRODE_CHARGE = 0.5;

// Of the error, where there are two laws. They add in squares, and the tail's is cheap to lower.
constexpr double COULOMB_SHARE = 0.95;
constexpr double TAIL_SHARE = 0.3;

}  // namespace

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
    hand_over(problem.what());
  }
  share_plans();
  if (stock_) return;
  show_own_traits();
  group_group_enable = coulomb_.is_on() ? 1 : 0;  // the compute reads the charges
  slab_volfactor_.show(SOG2D::GroupCoupling::SLAB_FACTOR);
  if (coulomb_.is_on()) groups_.remember_start(*this);
  onlookers_.init(has_stock_electrodes() ? 0 : resting_group_);
  pair_load_.offer();
  warn_of_net_charge();
  advise();
}

void KSpaceSOG2D::resume()
{
  init();
  SOG2D::init_pair_out_of_turn(lmp);
}

void KSpaceSOG2D::refuse_half_of_splitting() const
{
  const bool is_half = !compute_flag || pairs_->is_any_off() || tail_pairs_->is_any_off();
  const bool is_written = SOG2D::is_current_command(*input, "pair_write");
  if ((is_half || is_written) && can_stock_solve_slab() && !pairs_->has_named_style())
    throw SOG2D::Unsupported(
        fmt::format("'{}' asks for one part of its splitting, and sog2d splits differently",
                    is_half ? "compute no" : "pair_write"));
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

// Only once each replica has a plan of its own, or has fallen back to the stock solver.
void KSpaceSOG2D::share_plans()
{
  const std::optional<MPI_Comm> replicas = meet_others(coulomb_.is_on(), tail_.is_on());
  if (!replicas) return;
  refusing([&] {
    for (SOG2D::LongRange *law : laws_)
      if (law->share_plan(*replicas, activity_)) precision_.note_change();
  });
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
  if (tip4pflag) {
    water_ = std::make_unique<SOG2D::FourSiteWater>(lmp, pairs_->water_style());
    water_->require_ghosts(pairs_->cutoff());
  }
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
    coulomb_.take_on(asked,
                     {pairs_.get(), force->qqrd2e, electrode_mask_ != 0,
                      pairs_->is_partial_by_design(), stock_tuning(asked.law), square_of},
                     activity_);
    laws_.push_back(&coulomb_);
  } else {
    coulomb_.switch_off();
  }
  if (tail_pairs_->any()) {
    const sog2d::Request asked = dispersion_request(*tail_pairs_, has_both ? TAIL_SHARE : 1);
    const auto square_of = [this](int i) {
      return std::abs(tail_pairs_->coefficient(atom->type[i], atom->type[i]));
    };
    SOG2D::init_pair_out_of_turn(lmp);  // for its mixed coefficients
    tail_.take_on(asked,
                  {tail_pairs_.get(), 1, false, tail_pairs_->has_exclusions(),
                   stock_tuning(asked.law), square_of},
                  activity_);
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

}  // namespace LAMMPS_NS
