#include "planning/replanning.h"

#include <algorithm>
#include <cmath>

#include "far/wave.h"

namespace sog2d {
namespace {

constexpr double DUE = 1.22;           // times the aim: the error at which a plan is replaced
constexpr double WHILE_GROWING = 0.5;  // the strictness of a plan made because the error grew
constexpr double STRICTEST = 0.2;

constexpr double NEAR_A_LIMIT = 1.15;  // a factor on a cutoff

constexpr double FIRST_GROWTH = 0.3;  // room for charges that have spread, over their span
constexpr double SOON = 200;          // evaluations
constexpr double PATIENCE = 250;      // evaluations of slack that pay for a new plan

double due(const PlanStatus &status)
{
  return DUE * aim_for(status.census, status.cutoff);
}

/// The room that charges need just to jiggle.
double least_room(double span, const Request &request)
{
  return std::min(0.1 * request.cutoff, 0.3 * span) + 0.02 * span + 0.004 * request.cutoff +
         2 * request.site_slack;
}

/// The `growth` is that of the volume, which the open axes share.
double length_for(const PlanStatus &status, int axis, double growth, const Request &request)
{
  const double span = status.extent[axis].length();
  const double to_grow = growth / (3 - status.census.cell.periods()) * (span + request.cutoff / 3);
  return std::min(span + to_grow, std::max(span, status.bounds[axis].length())) +
         least_room(span, request);
}

Vec3 lengths_for(const PlanStatus &status, double growth, const Request &request)
{
  Vec3 lengths{};
  for (int axis = status.census.cell.periods(); axis < 3; ++axis)
    lengths[axis] = length_for(status, axis, growth, request);
  return lengths;
}

/// Around the charges, but not further through a wall than need be.
Region place(const Vec3 &lengths, const PlanStatus &status, const Request &request)
{
  Region coverage;
  for (int axis = status.census.cell.periods(); axis < 3; ++axis) {
    const Interval &extent = status.extent[axis];
    const Interval bounds = status.bounds[axis].joined(extent);
    const double half = lengths[axis] / 2, margin = least_room(extent.length(), request) / 2;
    const double lowest = bounds.low - margin + half, highest = bounds.high + margin - half;
    const double middle =
        lowest < highest ? std::clamp(extent.middle(), lowest, highest) : bounds.middle();
    coverage[axis] = {middle - half, middle + half};
  }
  return coverage;
}

bool is_covered(const PlanHistory &history, const PlanStatus &status)
{
  return status.allows_strays || history.coverage.contains(status.extent);
}

/// Sliding costs two evaluations, so it must leave some room and must not become a habit.
bool may_slide(const PlanHistory &history, const PlanStatus &status, const Request &request)
{
  for (int axis = status.census.cell.periods(); axis < 3; ++axis)
    if (const double span = status.extent[axis].length();
        span + least_room(span, request) / 4 > history.coverage[axis].length())
      return false;
  return history.slides <= 3 + history.age / 50;
}

/// A plan that fell short from the start is replaced only when it gets worse.
bool has_risen(double now, double when_planned, double allowed)
{
  if (when_planned > 1) return now > 1.3 * when_planned;
  return now > std::max(allowed, when_planned > allowed ? std::min(1.3 * when_planned, 1.0) : 0);
}

bool is_slack(const PlanHistory &history, const PlanStatus &status, const Request &request)
{
  double needed = 1;  // of the volume that is covered
  for (int axis = status.census.cell.periods(); axis < 3; ++axis)
    needed *= length_for(status, axis, FIRST_GROWTH, request) / history.coverage[axis].length();
  return (status.may_coarsen && status.predicted * history.strictness < history.predicted / 8) ||
         needed < 0.5 || status.census.cell.measure() < history.census.cell.measure() / 3 ||
         status.census.count < history.census.count / 16 - 1;
}

PlanStatus with_slack_extent(const PlanHistory &history, PlanStatus status)
{
  status.extent = status.extent.joined(history.slack_extent);
  return status;
}

SplittingRule rule_for(const ReviewContext &context)
{
  if (context.phase == StepPhase::AFTER_NEAR_FIELD || context.splitting_is_copied)
    return SplittingRule::KEEP;
  if (!context.splitting_is_relied_on) return SplittingRule::KEEP_IF_APT;
  return context.phase == StepPhase::START ? SplittingRule::KEEP_IF_ABLE : SplittingRule::KEEP;
}

/// Whether the plan fell short for keeping a splitting that may now change.
bool is_stale(const PlanHistory &history, SplittingRule rule, double allowed)
{
  return history.kept_splitting && rule != SplittingRule::KEEP &&
         std::max(history.predicted, history.measured) >
             (rule == SplittingRule::KEEP_IF_ABLE ? 1 : allowed);
}

bool must_review_cutoff(const PlanHistory &history, const PlanStatus &status,
                        const ReviewContext &context, const Request &request)
{
  if (!context.cutoffs.allows(status.cutoff, request.cutoff)) return true;
  const Interval &then = history.cutoff_factors, &now = context.cutoffs.factors;
  const double factor = status.cutoff / request.cutoff;
  const bool was_hindered =
      (now.high > NEAR_A_LIMIT * then.high && NEAR_A_LIMIT * factor > then.high) ||
      (NEAR_A_LIMIT * now.low < then.low && factor < NEAR_A_LIMIT * then.low);
  return was_hindered && rule_for(context) == SplittingRule::KEEP_IF_APT;
}

std::optional<Cause> cause_for(const PlanHistory &history, const PlanStatus &status,
                               const ReviewContext &context, const Request &request)
{
  const StepPhase phase = context.phase;
  if (phase == StepPhase::START && must_review_cutoff(history, status, context, request))
    return Cause::CUTOFF;
  // Also on few ranks, so that all numbers of them plan for the same charges.
  const bool comes_into_sight = context.is_splitting_seen && !history.is_splitting_seen;
  if (phase == StepPhase::START && (context.reserve > history.reserve || comes_into_sight) &&
      rule_for(context) == SplittingRule::KEEP_IF_APT)
    return Cause::RESERVE;
  if (!is_covered(history, status) && !may_slide(history, status, request)) return Cause::SPREAD;
  if (has_outgrown(status.census.cell, history.census.cell)) return Cause::BOX;

  // Half-way through an evaluation the splitting cannot change, so wait if the request allows.
  const double allowed = phase == StepPhase::AFTER_NEAR_FIELD ? 1 : due(status);
  if (has_risen(status.predicted, history.predicted, allowed))
    return differs(history.census.q2, status.census.q2, 0.1) ? Cause::CHARGES : Cause::DENSITY;
  if (is_stale(history, rule_for(context), allowed)) return Cause::STALE;
  if (status.measured && *status.measured > std::max(allowed, 1.2 * history.measured))
    return Cause::MEASURED;

  // The rest is a matter of time alone, and can wait. A line search would feel even a bridged
  // change.
  if (phase != StepPhase::START && (phase != StepPhase::AFTER_EVALUATION || context.is_minimising))
    return std::nullopt;
  if (status.census.count > 4 * std::max(history.census.count, 8.0)) return Cause::CROWD;
  const bool is_overdue = history.slack_for >= PATIENCE * std::pow(4, history.regrets);
  if (is_slack(history, status, request) &&
      (is_overdue || (phase == StepPhase::START && history.regrets == 0)))
    return Cause::SLACK;
  return std::nullopt;
}

int haste_after(const PlanHistory &history)
{
  return history.age < SOON ? history.haste + 1 : 1;
}

/// Grows from the old coverage too, since charges that jump about may span little at any one time.
double length_after_spread(const PlanHistory &history, PlanStatus status, int axis,
                           const ReviewContext &context, const Request &request)
{
  const double growth = FIRST_GROWTH * (context.is_trial ? 4 : std::min(haste_after(history), 3));
  Interval &extent = status.extent[axis];
  const double most = status.bounds[axis].length();
  extent.high = std::max(extent.high, extent.low + history.coverage[axis].length());
  // Trial moves reach the bounds in the end.
  if (context.is_trial && most < 6 * extent.length())
    extent.high = std::max(extent.high, extent.low + most);
  return length_for(status, axis, growth, request);
}

}  // namespace

double aim_for(const Census &census, double cutoff)
{
  if (census.is_narrow(cutoff)) return 0.3;
  return std::max(0.6, 0.75 / (1 + 3 / std::sqrt(census.count + 1)));
}

const char *words_for(Cause cause)
{
  switch (cause) {
    case Cause::FIRST:
      return "there was none";
    case Cause::SPREAD:
      return "the charges spread";
    case Cause::BOX:
      return "the box grew";
    case Cause::CHARGES:
      return "the charges changed";
    case Cause::DENSITY:
      return "the box or the density changed";
    case Cause::CROWD:
      return "there are many more charges";
    case Cause::MEASURED:
      return "the measured error neared the request";
    case Cause::STALE:
      return "the splitting could not change until now";
    case Cause::RESERVE:
      return "the splitting is to be held";
    case Cause::CUTOFF:
      return "the limits on the cutoff changed";
    case Cause::REPLICAS:
      return "the replicas share one";
    case Cause::SLACK:
      break;
  }
  return "a cheaper plan will do";
}

Decision decide(const std::optional<PlanHistory> &history, const PlanStatus &status,
                const ReviewContext &context, const Request &request)
{
  Replan replan;
  replan.rule = rule_for(context);
  replan.reserve = context.reserve, replan.cutoffs = context.cutoffs;
  replan.is_splitting_seen = context.is_splitting_seen;
  const auto afresh = [&](const PlanStatus &to_cover) {
    if (replan.rule == SplittingRule::KEEP_IF_APT) replan.rule = SplittingRule::CHOOSE;
    return Decision{place(lengths_for(to_cover, 0, request), to_cover, request), replan};
  };
  if (!history) return afresh(status);

  const std::optional<Cause> cause = cause_for(*history, status, context, request);
  Vec3 lengths = history->coverage.lengths();
  if (!cause)
    return {is_covered(*history, status) ? history->coverage : place(lengths, status, request),
            std::nullopt};
  replan.cause = *cause;
  const bool is_start = context.phase == StepPhase::START;
  if (cause == Cause::SLACK || cause == Cause::RESERVE || cause == Cause::CUTOFF ||
      (is_start && cause != Cause::SPREAD && history->regrets == 0))
    return afresh(is_start ? status : with_slack_extent(*history, status));

  // Whatever has grown, the rest is not given up: it may only be low for the moment.
  replan.is_afresh = false;
  if (cause == Cause::STALE && replan.rule == SplittingRule::KEEP_IF_APT)
    replan.rule = SplittingRule::CHOOSE;
  if (status.predicted > due(status) || cause == Cause::MEASURED)
    replan.strictness = is_start ? 1 : WHILE_GROWING;
  else if (history->predicted > 0 && cause != Cause::BOX)
    replan.strictness =
        std::clamp(history->strictness * status.predicted / history->predicted, STRICTEST, 1.0);

  for (int axis = status.census.cell.periods(); axis < 3; ++axis) {
    const bool has_spread =
        cause == Cause::SPREAD && !history->coverage[axis].contains(status.extent[axis]);
    lengths[axis] = std::max(
        lengths[axis], has_spread ? length_after_spread(*history, status, axis, context, request)
                                  : length_for(status, axis, 0, request));
  }
  return {place(lengths, status, request), replan};
}

Decision decide_for_replicas(const PlanStatus &status, const ReviewContext &context,
                             const Request &request)
{
  Decision decision = decide(std::nullopt, status, context, request);
  decision.replan.value().cause = Cause::REPLICAS;
  decision.coverage = place(lengths_for(status, FIRST_GROWTH, request), status, request);
  return decision;
}

PlanHistory after_replan(const std::optional<PlanHistory> &before, const Decision &decision,
                         const Census &census, const Outcome &outcome)
{
  const Replan &replan = decision.replan.value();
  PlanHistory history{census,           replan.strictness,      outcome.predicted,
                      outcome.measured, outcome.kept_splitting, decision.coverage};
  history.cutoff_factors = replan.cutoffs.factors;
  history.is_splitting_seen = replan.is_splitting_seen;
  history.was_cheaper = replan.cause == Cause::SLACK;
  history.reserve = std::max(replan.reserve, outcome.reserve);
  if (!before) return history;
  // The limits within a run are tighter. They count only if the cutoff has moved up against them.
  if (!replan.is_afresh && outcome.kept_cutoff) history.cutoff_factors = before->cutoff_factors;
  if (outcome.kept_splitting && replan.rule != SplittingRule::CHOOSE)
    history.reserve = before->reserve, history.is_splitting_seen = before->is_splitting_seen;
  history.regrets = before->regrets + (before->was_cheaper && !history.was_cheaper ? 1 : 0);
  if (replan.cause == Cause::SPREAD) history.haste = haste_after(*before);
  return history;
}

PlanHistory after_slide(PlanHistory history, const Region &coverage)
{
  history.coverage = coverage;
  ++history.slides;
  return history;
}

PlanHistory after_evaluation(PlanHistory history, const PlanStatus &status, const Request &request)
{
  ++history.age;
  const PlanStatus lately = with_slack_extent(history, status);
  const bool slack = is_slack(history, lately, request);
  history.slack_for = slack ? history.slack_for + 1 : 0;
  history.slack_extent = slack ? lately.extent : Region::nothing();
  return history;
}

}  // namespace sog2d
