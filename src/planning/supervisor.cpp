#include "planning/supervisor.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "near/table_sums.h"
#include "planning/plan_message.h"
#include "support/collective.h"
#include "support/refusal.h"

namespace sog2d {
namespace {

// The error of the energy that a shift may cause, in the units of Measurement::energy_bias. A run
// takes differences, and gives up a shift only if the old plan had missed the request badly.
constexpr double MOST_BIAS_AT_START = 2.5;
constexpr double MOST_BIAS_IN_RUN = 12;

bool are_alike(const Request &request, MPI_Comm replicas)
{
  const std::array<double, 5> mine{request.error, request.cutoff, request.ewald ? 1.0 : 0.0,
                                   request.ewald_alpha, request.exact_table ? 1.0 : 0.0};
  return is_same_on_all_ranks(replicas, mine);
}

}  // namespace

Supervisor::Supervisor(const Request &request, const Decomposition &decomposition)
    : request_(request), decomposition_(decomposition), inspector_(decomposition)
{
}

void Supervisor::change_request(const Request &request)
{
  if (request == request_) return;
  if (!request.splits_like(request_)) engine_.reset(), is_relied_on_ = false;
  request_ = request;
  start_afresh();
}

void Supervisor::start_afresh()
{
  tenure_.reset();
  watch_ = {};
  shift_ = {};
}

Observation Supervisor::observe(const Charges &charges, const Situation &situation)
{
  if (!charges.walls.reflect_like(watch_.now().census.walls)) start_afresh();
  if (situation.moment != Moment::AFTER_EVALUATION)
    watch_.observe(charges, request_, situation.moment == Moment::START, situation.is_trial,
                   decomposition_.comm());
  if (!watch_.last()) shift_ = {};  // it stood for the errors of a structure that is gone
  const Pose &now = watch_.now();
  Observation seen{planning_census(now.census, request_), now.extent(),
                   situation.bounds.within(charges.walls.gap).shifted_by(-now.anchor[2]), 0,
                   std::nullopt};
  seen.census.count = now.census.count;
  if (!tenure_) return seen;
  seen.may_coarsen = situation.may_coarsen;
  if (now.census.count == 0)
    seen.extent = {window().middle(), window().middle()};
  else if (watch_.last() && watch_.last()->pose.census.count > 0)
    seen.extent = seen.extent.joined(watch_.last()->pose.extent());
  engine_->predict_for(planning_census(now.census, request_));
  seen.predicted = engine_->expected_error() / request_.error;
  return seen;
}

Occasion Supervisor::occasion_of(const Situation &situation) const
{
  return {situation.moment,   situation.splitting_is_copied, is_relied_on_,
          situation.is_trial, situation.is_minimising,       situation.reserve};
}

std::optional<News> Supervisor::review(const Charges &charges, const Situation &situation)
{
  const Moment moment = situation.moment;
  const Census before = watch_.now().census;
  seen_ = observe(charges, situation);
  const Census &census = watch_.now().census;
  if (moment == Moment::START) is_new_run_ = true;

  Decision decision = decide(tenure_, seen_, occasion_of(situation), request_);
  if (!decision.renewal) {
    if (decision.window != window()) slide(decision.window);
    const bool was_edited =
        moment == Moment::START &&
        (differs(before.fingerprint, census.fingerprint, 1e-9) || before.walls != census.walls);
    if (!was_edited && (!clock_.is_due() || moment == Moment::AFTER_NEAR_FIELD))
      return std::nullopt;
    const Scene scene{charges, watch_.now(), window()};
    inspector_.inspect(scene, request_);
    seen_.measured = inspector_.measure(*engine_, scene, request_).error;
    clock_.note_measurement(census);
    decision = decide(tenure_, seen_, occasion_of(situation), request_);
    if (!decision.renewal) return std::nullopt;
  }
  const std::optional<double> old_energy = tenure_ ? last_energy(*engine_, window()) : std::nullopt;
  return adopt(fit(charges, decision, moment), decision, moment, old_energy);
}

std::optional<News> Supervisor::review_with(MPI_Comm replicas, const Charges &charges,
                                            const Situation &situation)
{
  if (!are_alike(request_, replicas)) return std::nullopt;
  tenure_.reset();
  watch_ = {};
  is_new_run_ = true;
  seen_ = observe(charges, situation);
  for (Interval *heights : {&seen_.extent, &seen_.bounds}) {
    const auto ends = max_over_ranks<2>(replicas, {-heights->low, heights->high});
    *heights = {-ends[0], ends[1]};
  }
  const Decision decision = decide_for_replicas(seen_, occasion_of(situation), request_);
  Fitted fitted = fit(charges, decision, Moment::START);

  // The dearest plan is that of the most demanding replica.
  Choice choice = fitted.engine->choice();
  choice = agreed(choice, replicas, rank_of_largest(replicas, choice.cost));
  const Conditions conditions = fitted.engine->conditions();
  choice.variances = ErrorModel(choice.plan.splitting, conditions).predict(choice.plan);
  fitted.engine = std::make_unique<Engine>(agreed(choice, decomposition_.comm()), conditions,
                                           fitted.engine->bias(), decomposition_);
  fitted.measured =
      inspector_.measure(*fitted.engine, {charges, watch_.now(), decision.window}, request_);
  const News news = adopt(std::move(fitted), decision, Moment::START, std::nullopt);
  watch_.remember(charges.sites);  // so that even a change before the first step is bridged
  return news;
}

bool Supervisor::is_surprised_by(const Multipoles &now)
{
  const Census &census = watch_.now().census;
  clock_.look_at(now, census, request_.cutoff);
  return now.q2 > 1.03 * census.q2 || clock_.is_due();
}

const Solution &Supervisor::evaluate(Span<const Site> sites, Wanted wanted, bool is_partial)
{
  is_relied_on_ = is_partial || (is_relied_on_ && !is_new_run_);
  is_new_run_ = false;
  watch_.remember(sites);
  tenure_ = after_evaluation(tenure_.value(), seen_, request_);
  clock_.tick();
  wanted.energy_shift = shift_.at(watch_.now().census.multipoles.q2);
  return engine_->solve(watch_.now(), window(), sites, wanted);
}

std::optional<double> Supervisor::last_energy(Engine &engine, const Interval &window)
{
  const std::optional<Snapshot> &last = watch_.last();
  if (!last || !engine.covers(last->pose, window)) return std::nullopt;
  return engine.solve(last->pose, window, last->sites).energy;
}

void Supervisor::slide(const Interval &to)
{
  const std::optional<double> before = last_energy(*engine_, window());
  const std::optional<double> after = before ? last_energy(*engine_, to) : std::nullopt;
  if (before && after) {
    const double q2 = watch_.last().value().pose.census.multipoles.q2;
    shift_ = {shift_.at(q2) + *before - *after, q2};
  }
  tenure_ = after_slide(tenure_.value(), to);
}

Fitted Supervisor::fit(const Charges &charges, const Decision &decision, Moment moment)
{
  if (engine_) engine_->rest();
  try {
    Fitted fitted =
        fit_plan(decision.renewal.value(), engine_.get(), {charges, watch_.now(), decision.window},
                 request_, inspector_, decomposition_);
    const double expected = fitted.engine->expected_error();
    if (moment == Moment::START && expected > 10 * request_.error && !request_.is_set_by_hand() &&
        decision.renewal->rule != SplittingRule::KEEP)
      throw Refusal(text("an accuracy of ", request_.error / request_.unit_force,
                         " is lost in rounding for these charges; ask for ",
                         2 * expected / request_.unit_force, " or more"));
    return fitted;
  } catch (...) {
    tenure_.reset();  // the yardstick is no longer that of the old plan
    throw;
  }
}

News Supervisor::adopt(Fitted fitted, const Decision &decision, Moment moment,
                       std::optional<double> old_energy)
{
  const Census &census = watch_.now().census;
  const bool kept_splitting = engine_ && engine_->splits_like(*fitted.engine);
  const News news{decision.renewal.value().cause, is_relied_on_ && !kept_splitting};
  const Outcome outcome{fitted.engine->expected_error() / request_.error, fitted.measured.error,
                        kept_splitting, reserve_within(fitted.engine->conditions(), request_)};

  const EnergyShift old_shift = std::exchange(shift_, {});
  const std::optional<double> new_energy =
      old_energy ? last_energy(*fitted.engine, decision.window) : std::nullopt;
  if (old_energy && new_energy) {
    const auto &[pose, sites] = watch_.last().value();
    const double q2 = pose.census.multipoles.q2;
    double gap = old_shift.at(q2) + *old_energy - *new_energy;
    const Census &then = pose.census;
    if (!kept_splitting)
      gap -= pose.blend.total(sites, [&](Span<const Site> charged) {
        return energy_of_table_change(engine_->table(), fitted.engine->table(), then.cell,
                                      then.walls, charged, decomposition_.comm());
      });
    const EnergyShift shift{gap, q2};
    const double unit = std::max(census.count, 1.0) * request_.error * request_.unit_length;
    const double most = moment == Moment::START ? MOST_BIAS_AT_START : MOST_BIAS_IN_RUN;
    if (std::abs(fitted.measured.energy_bias + shift.at(census.multipoles.q2) / unit) <=
        most * std::max(1.0, outcome.predicted))
      shift_ = shift;
  }

  engine_ = std::move(fitted.engine);
  tenure_ = after_renewal(tenure_, decision, seen_.census, outcome);
  seen_.predicted = outcome.predicted;
  clock_.restart(census);
  if (!kept_splitting) is_relied_on_ = false;
  return news;
}

}  // namespace sog2d
