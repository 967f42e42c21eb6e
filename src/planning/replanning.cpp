#include "planning/replanning.h"

#include <algorithm>
#include <cmath>

#include "far/wave.h"

namespace sog2d {
namespace {

constexpr double DUE = 1.22;           // times the aim: the error at which a plan is replaced
constexpr double WHILE_GROWING = 0.5;  // the strictness of a plan made because the error grew
constexpr double STRICTEST = 0.2;

constexpr double FIRST_GROWTH = 0.3;  // room for charges that have spread, over their span
constexpr double SOON = 200;          // evaluations
constexpr double PATIENCE = 250;      // evaluations of slack that pay for a new plan

double due(const PlanStatus &status, const Request &request)
{
  return DUE * aim_for(status.census, request.cutoff);
}

/// The room that charges need just to jiggle.
double least_room(double span, const Request &request)
{
  return std::min(0.1 * request.cutoff, 0.3 * span) + 0.02 * span + 0.004 * request.cutoff +
         2 * request.site_slack;
}

double height_for(const PlanStatus &status, double growth, const Request &request)
{
  const double span = status.extent.length();
  const double to_grow = growth * (span + request.cutoff / 3);
  return std::min(span + to_grow, std::max(span, status.bounds.length())) +
         least_room(span, request);
}

/// Around the charges, but not further through a wall than need be.
Interval place(double height, const PlanStatus &status, const Request &request)
{
  const Interval bounds = status.bounds.joined(status.extent);
  const double margin = least_room(status.extent.length(), request) / 2;
  const double lowest = bounds.low - margin + height / 2;
  const double highest = bounds.high + margin - height / 2;
  const double middle =
      lowest < highest ? std::clamp(status.extent.middle(), lowest, highest) : bounds.middle();
  return {middle - height / 2, middle + height / 2};
}

/// Sliding costs two evaluations, so it must leave some room and must not become a habit.
bool may_slide(const PlanHistory &history, const PlanStatus &status, const Request &request)
{
  const double span = status.extent.length();
  return span + least_room(span, request) / 4 <= history.coverage.length() &&
         history.slides <= 3 + history.age / 50;
}

bool box_has_grown(const PlanHistory &history, const Census &now)
{
  for (int axis = 0; axis < 2; ++axis)
    if (now.cell.edges()[axis] > MOST_CELL_GROWTH * history.census.cell.edges()[axis]) return true;
  return false;
}

/// A plan that fell short from the start is replaced only when it gets worse.
bool has_risen(double now, double when_planned, double allowed)
{
  if (when_planned > 1) return now > 1.3 * when_planned;
  return now > std::max(allowed, when_planned > allowed ? std::min(1.3 * when_planned, 1.0) : 0);
}

bool is_slack(const PlanHistory &history, const PlanStatus &status, const Request &request)
{
  return (status.may_coarsen && status.predicted * history.strictness < history.predicted / 8) ||
         height_for(status, FIRST_GROWTH, request) < history.coverage.length() / 2 ||
         status.census.cell.area() < history.census.cell.area() / 3 ||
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

std::optional<Cause> cause_for(const PlanHistory &history, const PlanStatus &status,
                               const ReviewContext &context, const Request &request)
{
  const StepPhase phase = context.phase;
  if (phase == StepPhase::START && context.reserve > history.reserve &&
      rule_for(context) == SplittingRule::KEEP_IF_APT)
    return Cause::RESERVE;
  if (!history.coverage.contains(status.extent) && !may_slide(history, status, request))
    return Cause::SPREAD;
  if (box_has_grown(history, status.census)) return Cause::BOX;

  // Half-way through an evaluation the splitting cannot change, so wait if the request allows.
  const double allowed = phase == StepPhase::AFTER_NEAR_FIELD ? 1 : due(status, request);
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

/// Grows from the old window too, since charges that jump about may span little at any one time.
double height_after_spread(const PlanHistory &history, PlanStatus status,
                           const ReviewContext &context, const Request &request)
{
  const double growth = FIRST_GROWTH * (context.is_trial ? 4 : std::min(haste_after(history), 3));
  status.extent.high = std::max(status.extent.high, status.extent.low + history.coverage.length());
  // Trial moves reach the bounds in the end.
  if (context.is_trial && status.bounds.length() < 6 * status.extent.length())
    status.extent.high = std::max(status.extent.high, status.extent.low + status.bounds.length());
  return height_for(status, growth, request);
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
      return "the charges spread in z";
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
  replan.reserve = context.reserve;
  const auto afresh = [&](const PlanStatus &to_cover) {
    if (replan.rule == SplittingRule::KEEP_IF_APT) replan.rule = SplittingRule::CHOOSE;
    return Decision{place(height_for(to_cover, 0, request), to_cover, request), replan};
  };
  if (!history) return afresh(status);

  const std::optional<Cause> cause = cause_for(*history, status, context, request);
  const double old_height = history->coverage.length();
  if (!cause)
    return {history->coverage.contains(status.extent) ? history->coverage
                                                      : place(old_height, status, request),
            std::nullopt};
  replan.cause = *cause;
  const bool is_start = context.phase == StepPhase::START;
  if (cause == Cause::SLACK || cause == Cause::RESERVE ||
      (is_start && cause != Cause::SPREAD && history->regrets == 0))
    return afresh(is_start ? status : with_slack_extent(*history, status));

  // Whatever has grown, the rest is not given up: it may only be low for the moment.
  replan.is_afresh = false;
  if (cause == Cause::STALE && replan.rule == SplittingRule::KEEP_IF_APT)
    replan.rule = SplittingRule::CHOOSE;
  if (status.predicted > due(status, request) || cause == Cause::MEASURED)
    replan.strictness = is_start ? 1 : WHILE_GROWING;
  else if (history->predicted > 0 && cause != Cause::BOX)
    replan.strictness =
        std::clamp(history->strictness * status.predicted / history->predicted, STRICTEST, 1.0);

  const double height = cause == Cause::SPREAD
                            ? height_after_spread(*history, status, context, request)
                            : height_for(status, 0, request);
  return {place(std::max(old_height, height), status, request), replan};
}

Decision decide_for_replicas(const PlanStatus &status, const ReviewContext &context,
                             const Request &request)
{
  Decision decision = decide(std::nullopt, status, context, request);
  decision.replan.value().cause = Cause::REPLICAS;
  decision.coverage = place(height_for(status, FIRST_GROWTH, request), status, request);
  return decision;
}

PlanHistory after_replan(const std::optional<PlanHistory> &before, const Decision &decision,
                         const Census &census, const Outcome &outcome)
{
  const Replan &replan = decision.replan.value();
  PlanHistory history{census,           replan.strictness,      outcome.predicted,
                      outcome.measured, outcome.kept_splitting, decision.coverage};
  history.was_cheaper = replan.cause == Cause::SLACK;
  history.reserve = std::max(replan.reserve, outcome.reserve);
  if (!before) return history;
  if (outcome.kept_splitting && replan.rule != SplittingRule::CHOOSE)
    history.reserve = before->reserve;
  history.regrets = before->regrets + (before->was_cheaper && !history.was_cheaper ? 1 : 0);
  if (replan.cause == Cause::SPREAD) history.haste = haste_after(*before);
  return history;
}

PlanHistory after_slide(PlanHistory history, const Interval &coverage)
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
  history.slack_extent = slack ? lately.extent : Interval::nothing();
  return history;
}

}  // namespace sog2d
