#include "planning/renewal.h"

#include <algorithm>
#include <cmath>

#include "solver/wave.h"

namespace sog2d {
namespace {

constexpr double DUE = 1.22;           // times the aim: the error at which a plan is renewed
constexpr double WHILE_GROWING = 0.5;  // the strictness of a plan made because the error grew
constexpr double STRICTEST = 0.2;

constexpr double FIRST_GROWTH = 0.3;  // room for charges that have spread, over their span
constexpr double SOON = 200;          // evaluations
constexpr double PATIENCE = 250;      // evaluations of slack that pay for a new plan

double due(const Observation &seen, const Request &request)
{
  return DUE * aim_for(seen.census, request.cutoff);
}

/// The room that charges need just to jiggle.
double least_room(double span, const Request &request)
{
  return std::min(0.1 * request.cutoff, 0.3 * span) + 0.02 * span + 0.004 * request.cutoff +
         2 * request.site_slack;
}

double height_for(const Observation &seen, double growth, const Request &request)
{
  const double span = seen.extent.length();
  const double to_grow = growth * (span + request.cutoff / 3);
  return std::min(span + to_grow, std::max(span, seen.bounds.length())) + least_room(span, request);
}

/// Around the charges, but not further through a wall than need be.
Interval place(double height, const Observation &seen, const Request &request)
{
  const Interval bounds = seen.bounds.joined(seen.extent);
  const double margin = least_room(seen.extent.length(), request) / 2;
  const double lowest = bounds.low - margin + height / 2;
  const double highest = bounds.high + margin - height / 2;
  const double middle =
      lowest < highest ? std::clamp(seen.extent.middle(), lowest, highest) : bounds.middle();
  return {middle - height / 2, middle + height / 2};
}

/// Sliding costs two evaluations, so it must leave some room and must not become a habit.
bool may_slide(const Tenure &tenure, const Observation &seen, const Request &request)
{
  const double span = seen.extent.length();
  return span + least_room(span, request) / 4 <= tenure.window.length() &&
         tenure.slides <= 3 + tenure.age / 50;
}

bool box_has_grown(const Tenure &tenure, const Census &now)
{
  for (int axis = 0; axis < 2; ++axis)
    if (now.cell.edges()[axis] > MOST_CELL_GROWTH * tenure.census.cell.edges()[axis]) return true;
  return false;
}

/// A plan that fell short from the start is renewed only when it gets worse.
bool has_risen(double now, double when_planned, double allowed)
{
  if (when_planned > 1) return now > 1.3 * when_planned;
  return now > std::max(allowed, when_planned > allowed ? std::min(1.3 * when_planned, 1.0) : 0);
}

bool is_slack(const Tenure &tenure, const Observation &seen, const Request &request)
{
  return (seen.may_coarsen && seen.predicted * tenure.strictness < tenure.predicted / 8) ||
         height_for(seen, FIRST_GROWTH, request) < tenure.window.length() / 2 ||
         seen.census.cell.area() < tenure.census.cell.area() / 3 ||
         seen.census.count < tenure.census.count / 16 - 1;
}

Observation with_slack_extent(const Tenure &tenure, Observation seen)
{
  seen.extent = seen.extent.joined(tenure.slack_extent);
  return seen;
}

SplittingRule rule_for(const Occasion &occasion)
{
  if (occasion.moment == Moment::AFTER_NEAR_FIELD || occasion.splitting_is_copied)
    return SplittingRule::KEEP;
  if (!occasion.splitting_is_relied_on) return SplittingRule::KEEP_IF_APT;
  return occasion.moment == Moment::START ? SplittingRule::KEEP_IF_ABLE : SplittingRule::KEEP;
}

/// Whether the plan fell short for keeping a splitting that may now change.
bool is_stale(const Tenure &tenure, SplittingRule rule, double allowed)
{
  return tenure.kept_splitting && rule != SplittingRule::KEEP &&
         std::max(tenure.predicted, tenure.measured) >
             (rule == SplittingRule::KEEP_IF_ABLE ? 1 : allowed);
}

std::optional<Cause> cause_for(const Tenure &tenure, const Observation &seen,
                               const Occasion &occasion, const Request &request)
{
  const Moment moment = occasion.moment;
  if (moment == Moment::START && occasion.reserve > tenure.reserve &&
      rule_for(occasion) == SplittingRule::KEEP_IF_APT)
    return Cause::RESERVE;
  if (!tenure.window.contains(seen.extent) && !may_slide(tenure, seen, request))
    return Cause::SPREAD;
  if (box_has_grown(tenure, seen.census)) return Cause::BOX;

  // Half-way through an evaluation the splitting cannot change, so wait if the request allows.
  const double allowed = moment == Moment::AFTER_NEAR_FIELD ? 1 : due(seen, request);
  if (has_risen(seen.predicted, tenure.predicted, allowed))
    return differs(tenure.census.q2, seen.census.q2, 0.1) ? Cause::CHARGES : Cause::DENSITY;
  if (is_stale(tenure, rule_for(occasion), allowed)) return Cause::STALE;
  if (seen.measured && *seen.measured > std::max(allowed, 1.2 * tenure.measured))
    return Cause::MEASURED;

  // The rest is a matter of time alone, and can wait. A line search would feel even a bridged
  // change.
  if (moment != Moment::START && (moment != Moment::AFTER_EVALUATION || occasion.is_minimising))
    return std::nullopt;
  if (seen.census.count > 4 * std::max(tenure.census.count, 8.0)) return Cause::CROWD;
  const bool is_overdue = tenure.slack_for >= PATIENCE * std::pow(4, tenure.regrets);
  if (is_slack(tenure, seen, request) &&
      (is_overdue || (moment == Moment::START && tenure.regrets == 0)))
    return Cause::SLACK;
  return std::nullopt;
}

int haste_after(const Tenure &tenure)
{
  return tenure.age < SOON ? tenure.haste + 1 : 1;
}

/// Grows from the old window too, since charges that jump about may span little at any one time.
double height_after_spread(const Tenure &tenure, Observation seen, const Occasion &occasion,
                           const Request &request)
{
  const double growth = FIRST_GROWTH * (occasion.is_trial ? 4 : std::min(haste_after(tenure), 3));
  seen.extent.high = std::max(seen.extent.high, seen.extent.low + tenure.window.length());
  // Trial moves reach the bounds in the end.
  if (occasion.is_trial && seen.bounds.length() < 6 * seen.extent.length())
    seen.extent.high = std::max(seen.extent.high, seen.extent.low + seen.bounds.length());
  return height_for(seen, growth, request);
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

Decision decide(const std::optional<Tenure> &tenure, const Observation &seen,
                const Occasion &occasion, const Request &request)
{
  Renewal renewal;
  renewal.rule = rule_for(occasion);
  renewal.reserve = occasion.reserve;
  const auto afresh = [&](const Observation &to_cover) {
    if (renewal.rule == SplittingRule::KEEP_IF_APT) renewal.rule = SplittingRule::CHOOSE;
    return Decision{place(height_for(to_cover, 0, request), to_cover, request), renewal};
  };
  if (!tenure) return afresh(seen);

  const std::optional<Cause> cause = cause_for(*tenure, seen, occasion, request);
  const double old_height = tenure->window.length();
  if (!cause)
    return {
        tenure->window.contains(seen.extent) ? tenure->window : place(old_height, seen, request),
        std::nullopt};
  renewal.cause = *cause;
  const bool is_start = occasion.moment == Moment::START;
  if (cause == Cause::SLACK || cause == Cause::RESERVE ||
      (is_start && cause != Cause::SPREAD && tenure->regrets == 0))
    return afresh(is_start ? seen : with_slack_extent(*tenure, seen));

  // Whatever has grown, the rest is not given up: it may only be low for the moment.
  renewal.is_afresh = false;
  if (cause == Cause::STALE && renewal.rule == SplittingRule::KEEP_IF_APT)
    renewal.rule = SplittingRule::CHOOSE;
  if (seen.predicted > due(seen, request) || cause == Cause::MEASURED)
    renewal.strictness = is_start ? 1 : WHILE_GROWING;
  else if (tenure->predicted > 0 && cause != Cause::BOX)
    renewal.strictness =
        std::clamp(tenure->strictness * seen.predicted / tenure->predicted, STRICTEST, 1.0);

  const double height = cause == Cause::SPREAD
                            ? height_after_spread(*tenure, seen, occasion, request)
                            : height_for(seen, 0, request);
  return {place(std::max(old_height, height), seen, request), renewal};
}

Decision decide_for_replicas(const Observation &seen, const Occasion &occasion,
                             const Request &request)
{
  Decision decision = decide(std::nullopt, seen, occasion, request);
  decision.renewal.value().cause = Cause::REPLICAS;
  decision.window = place(height_for(seen, FIRST_GROWTH, request), seen, request);
  return decision;
}

Tenure after_renewal(const std::optional<Tenure> &before, const Decision &decision,
                     const Census &census, const Outcome &outcome)
{
  const Renewal &renewal = decision.renewal.value();
  Tenure tenure{census,           renewal.strictness,     outcome.predicted,
                outcome.measured, outcome.kept_splitting, decision.window};
  tenure.was_cheaper = renewal.cause == Cause::SLACK;
  tenure.reserve = std::max(renewal.reserve, outcome.reserve);
  if (!before) return tenure;
  if (outcome.kept_splitting && renewal.rule != SplittingRule::CHOOSE)
    tenure.reserve = before->reserve;
  tenure.regrets = before->regrets + (before->was_cheaper && !tenure.was_cheaper ? 1 : 0);
  if (renewal.cause == Cause::SPREAD) tenure.haste = haste_after(*before);
  return tenure;
}

Tenure after_slide(Tenure tenure, const Interval &window)
{
  tenure.window = window;
  ++tenure.slides;
  return tenure;
}

Tenure after_evaluation(Tenure tenure, const Observation &seen, const Request &request)
{
  ++tenure.age;
  const Observation lately = with_slack_extent(tenure, seen);
  const bool slack = is_slack(tenure, lately, request);
  tenure.slack_for = slack ? tenure.slack_for + 1 : 0;
  tenure.slack_extent = slack ? lately.extent : Interval::nothing();
  return tenure;
}

}  // namespace sog2d
