#include "control/plan_controller.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "control/plan_message.h"
#include "near/table_sums.h"
#include "support/communicator.h"
#include "support/refusal.h"

namespace sog2d {
namespace {

// The error of the energy that a shift may cause, in the units of Measurement::energy_bias. A run
// takes differences, and gives up a shift only if the old plan had missed the request badly.
constexpr double MOST_BIAS_AT_START = 2.5;
constexpr double MOST_BIAS_IN_RUN = 12;

bool are_alike(const Request &request, const Cell &cell, const Communicator &replicas)
{
  const std::array<double, 6> mine{request.error,
                                   request.cutoff,
                                   request.ewald ? 1.0 : 0.0,
                                   request.ewald_alpha,
                                   request.exact_table ? 1.0 : 0.0,
                                   1.0 * cell.periods()};
  return is_same_on_all_ranks(replicas, mine);
}

}  // namespace

PlanController::PlanController(const Request &request, const Decomposition &decomposition)
    : request_(request), decomposition_(decomposition), meter_(decomposition)
{
}

void PlanController::change_request(const Request &request)
{
  if (request == request_) return;
  if (!request.splits_like(request_)) active_plan_.reset(), is_relied_on_ = false;
  request_ = request;
  start_afresh();
}

void PlanController::start_afresh()
{
  history_.reset();
  tracker_ = {};
  shift_ = {};
}

void PlanController::observe(const Charges &charges, const Census &census,
                             const ReviewContext &context)
{
  const Census &before = tracker_.now().census;
  const bool is_start = context.phase == StepPhase::START;
  was_edited_ = is_start && (std::exchange(is_doubted_, false) ||
                             differs(before.fingerprint, census.fingerprint, 1e-9) ||
                             before.walls != census.walls);
  if (!charges.walls.reflect_like(before.walls) || !charges.cell.is_bounded_like(before.cell))
    start_afresh();
  track(charges, census, is_start, context.is_trial);
  if (!tracker_.last()) shift_ = {};  // it stood for the errors of a structure that is gone
}

void PlanController::track(const Charges &charges, const Census &census, bool is_start,
                           bool is_trial)
{
  const Communicator comm = decomposition_.comm();
  tracker_.observe(charges, census, request_, is_start, is_trial, comm);
  if (!census.cell.is_cluster()) return;
  const bool has_mesh = history_ && active_plan_->plan().mid_range;
  body_tracker_.observe(charges, tracker_.now(),
                        has_mesh ? std::optional(coverage()) : std::nullopt, is_start || !history_,
                        request_.cutoff, comm);
}

PlanStatus PlanController::status_of(const Charges &charges, const ReviewContext &context)
{
  const AnchoredCensus &now = tracker_.now();
  const bool is_cluster = now.census.cell.is_cluster();
  Region bounds{now.census.cell.axes.to_solver(context.bounds.sides)};
  bounds[2] = bounds[2].within(charges.walls.gap);
  PlanStatus status{planning_census(now.census, request_),
                    now.from_anchor(is_cluster ? now.census.body : now.census.reach),
                    now.from_anchor(bounds), 0, std::nullopt};
  status.allows_strays = is_cluster && !body_tracker_.is_mesh_outgrown();
  status.census.count = now.census.count;
  if (history_) {
    status.may_coarsen = context.may_coarsen, status.cutoff = active_plan_->cutoff();
    if (now.census.count == 0)
      status.extent = Region::at(coverage().middle());
    else if (const auto &last = tracker_.last();
             last && last->anchored.census.count > 0 && !is_cluster)
      status.extent =
          status.extent.joined(last->anchored.from_anchor(last->anchored.census.extent));
    active_plan_->predict_for(planning_census(now.census, request_));
    status.predicted = active_plan_->expected_error() / request_.error;
  }

  return status;
}

std::optional<NewPlan> PlanController::review(const Charges &charges, ReviewContext context)
{
  const StepPhase phase = context.phase;
  context.splitting_is_relied_on = is_relied_on_;
  status_ = status_of(charges, context);
  const Census &census = tracker_.now().census;
  if (phase == StepPhase::START) is_new_run_ = true;

  const bool was_edited = std::exchange(was_edited_, false);
  Decision decision = decide(history_, status_, context, request_);
  if (!decision.replan) {
    if (decision.coverage != coverage()) slide(decision.coverage);
    if (!was_edited && (!clock_.is_due() || phase == StepPhase::AFTER_NEAR_FIELD))
      return std::nullopt;
    const ChargesOnMesh placed{charges, tracker_.now(), coverage()};
    meter_.take_reference(placed, request_);
    status_.measured = meter_.measure(*active_plan_, placed, request_).error;
    // A brief plan cannot be measured, but is soon replaced.
    if (request_.is_brief && was_edited) status_.measured = std::numeric_limits<double>::infinity();
    clock_.note_measurement(census);
    decision = decide(history_, status_, context, request_);
    if (!decision.replan) return std::nullopt;
  }
  const std::optional<double> old_energy =
      history_ ? last_energy(*active_plan_, coverage()) : std::nullopt;
  return adopt(fit(charges, decision, phase), decision, phase, old_energy);
}

std::optional<NewPlan> PlanController::review_with(const Communicator &replicas,
                                                   const Charges &charges, ReviewContext context)
{
  if (!are_alike(request_, charges.cell, replicas)) return std::nullopt;
  const Census census = tracker_.now().census;
  start_afresh();
  is_new_run_ = true;
  context.splitting_is_relied_on = is_relied_on_;
  track(charges, census, true, false);
  status_ = status_of(charges, context);
  for (Region *region : {&status_.extent, &status_.bounds})
    for (Interval &side : region->sides) {
      const auto ends = max_over_ranks<2>(replicas, {-side.low, side.high});
      side = {-ends[0], ends[1]};
    }
  // They take the shortest of their cutoffs, or the given one if any must.
  const auto [shortest, least_factor] =
      max_over_ranks<2>(replicas, {-active_plan_->cutoff(), context.cutoffs.factors.low});
  const double factor = least_factor < 1 ? -shortest / request_.cutoff : 1;
  const Interval own_factors = std::exchange(context.cutoffs.factors, {factor, factor});
  const Decision decision = decide_for_replicas(status_, context, request_);
  Fitted fitted = fit(charges, decision, StepPhase::START);

  // The dearest plan is that of the most demanding replica.
  Choice choice = fitted.active_plan->choice();
  choice = agreed(choice, replicas, rank_of_largest(replicas, choice.cost));
  const Conditions conditions = fitted.active_plan->conditions();
  choice.variances = ErrorModel(choice.plan.splitting, conditions).predict(choice.plan);
  fitted.active_plan =
      std::make_unique<ActivePlan>(agreed(choice, decomposition_.comm()), conditions,
                                   fitted.active_plan->bias(), decomposition_);
  fitted.measured =
      meter_.measure(*fitted.active_plan, {charges, tracker_.now(), decision.coverage}, request_);
  const NewPlan new_plan = adopt(std::move(fitted), decision, StepPhase::START, std::nullopt);
  history_.value().cutoff_factors = own_factors;
  tracker_.remember(charges.sites);  // so that even a change before the first step is bridged
  return new_plan;
}

bool PlanController::is_surprised_by(const Multipoles &now)
{
  const Census &census = tracker_.now().census;
  clock_.look_at(now, census, request_.cutoff);
  return now.q2 > 1.03 * census.q2 || clock_.is_due();
}

void PlanController::start_evaluation(Span<const Site> sites, Wanted wanted, Reduction &reduction)
{
  wanted.energy_shift = shift_.at(tracker_.now().census.multipoles.q2);
  active_plan_->start(tracker_.now(), coverage(), sites, wanted, reduction);
}

void PlanController::note_evaluation(Span<const Site> sites, bool is_partial)
{
  is_relied_on_ = is_partial || (is_relied_on_ && !is_new_run_);
  is_new_run_ = false;
  tracker_.remember(sites);
  history_ = after_evaluation(history_.value(), status_, request_);
  clock_.tick();
}

std::optional<double> PlanController::last_energy(ActivePlan &active_plan, const Region &coverage)
{
  const std::optional<LastEvaluation> &last = tracker_.last();
  if (!last || !active_plan.covers(last->anchored, coverage)) return std::nullopt;
  return active_plan.solve(last->anchored, coverage, last->sites).energy;
}

void PlanController::slide(const Region &to)
{
  const std::optional<double> before = last_energy(*active_plan_, coverage());
  const std::optional<double> after = before ? last_energy(*active_plan_, to) : std::nullopt;
  if (before && after) {
    const double q2 = tracker_.last().value().anchored.census.multipoles.q2;
    shift_ = {shift_.at(q2) + *before - *after, q2};
  }
  history_ = after_slide(history_.value(), to);
}

Fitted PlanController::fit(const Charges &charges, const Decision &decision, StepPhase phase)
{
  if (active_plan_) active_plan_->rest();
  try {
    Fitted fitted =
        fit_plan(decision.replan.value(), active_plan_.get(),
                 {charges, tracker_.now(), decision.coverage}, request_, meter_, decomposition_);
    const double expected = fitted.active_plan->expected_error();
    if (phase == StepPhase::START && expected > 10 * request_.error && !request_.is_set_by_hand() &&
        decision.replan->rule != SplittingRule::KEEP)
      throw Refusal(text("an accuracy of ", request_.error / request_.unit_force,
                         " is lost in rounding for these charges; ask for ",
                         2 * expected / request_.unit_force, " or more"));
    return fitted;
  } catch (...) {
    history_.reset();  // the yardstick is no longer that of the old plan
    throw;
  }
}

NewPlan PlanController::adopt(Fitted fitted, const Decision &decision, StepPhase phase,
                              std::optional<double> old_energy)
{
  const Census &census = tracker_.now().census;
  const bool kept_splitting = active_plan_ && active_plan_->splits_like(*fitted.active_plan);
  const NewPlan new_plan{decision.replan.value().cause, is_relied_on_ && !kept_splitting};
  const Outcome outcome{fitted.active_plan->expected_error() / request_.error,
                        fitted.measured.error, kept_splitting,
                        reserve_within(fitted.active_plan->conditions(), request_),
                        cutoff() == fitted.active_plan->cutoff()};

  const EnergyShift old_shift = std::exchange(shift_, {});
  const std::optional<double> new_energy =
      old_energy ? last_energy(*fitted.active_plan, decision.coverage) : std::nullopt;
  if (old_energy && new_energy) {
    const auto &[anchored, sites] = tracker_.last().value();
    const double q2 = anchored.census.multipoles.q2;
    double gap = old_shift.at(q2) + *old_energy - *new_energy;
    const Census &then = anchored.census;
    if (!kept_splitting)
      gap -= anchored.site_mixing.total(sites, [&](Span<const Site> charged) {
        return energy_of_table_change(active_plan_->table(), fitted.active_plan->table(), then.cell,
                                      then.walls, charged, decomposition_.comm());
      });
    const EnergyShift shift{gap, q2};
    const double unit = std::max(census.count, 1.0) * request_.error * request_.unit_length;
    const double most = phase == StepPhase::START ? MOST_BIAS_AT_START : MOST_BIAS_IN_RUN;
    if (std::abs(fitted.measured.energy_bias + shift.at(census.multipoles.q2) / unit) <=
        most * std::max(1.0, outcome.predicted))
      shift_ = shift;
  }

  active_plan_ = std::move(fitted.active_plan);
  history_ = after_replan(history_, decision, status_.census, outcome);
  status_.predicted = outcome.predicted, status_.cutoff = active_plan_->cutoff();
  clock_.restart(census);
  if (!kept_splitting) is_relied_on_ = false;
  return new_plan;
}

}  // namespace sog2d
