#include "control/cutoff_choice.h"

#include <algorithm>
#include <cmath>

#include "control/survey.h"
#include "planning/cost_model.h"
#include "planning/cutoff_search.h"

namespace sog2d {
namespace {

constexpr double PROBES = 32;

/// As a CostOfCutoff has it.
double far_cost(Goal goal, double cutoff, Law law, const Conditions &conditions)
{
  try {
    for (const auto trials : {likeliest_trial, u_series_trials}) {
      goal.splittings = trials(cutoff, conditions.census, law);
      const Choice choice = choose_plan(goal, conditions);
      if (choice.variances.total() <= square(goal.error)) return choice.cost;
    }
  } catch (const MeshTooLarge &) {
    return HUGE_VAL;
  } catch (const Refusal &) {
    return NAN;
  }
  return NAN;
}

}  // namespace

double choose_cutoff(double start, double bias, const Replan &replan, const ChargesOnMesh &placed,
                     const Request &request, const Communicator &comm)
{
  const Census &census = placed.anchored.census;
  CutoffScope scope = replan.cutoffs;
  if (!scope.is_free()) return scope.factors.low * request.cutoff;
  // A cutoff that is held must not make it ruinous to fill the box.
  if (replan.reserve != Reserve::NONE &&
      (!is_charged(census, request) || are_faint({census}, request)))
    scope.factors.high = std::min(scope.factors.high, std::max(1.0, start / request.cutoff));

  return cheapest_cutoff(request.cutoff, start, scope, [&](double cutoff) {
    const Conditions conditions =
        conditions_of(placed.charges, census, request, cutoff, comm, PROBES);
    Goal goal;
    goal.limit = request.error / bias;
    goal.error = replan.strictness * aim_for(census, cutoff) * goal.limit;
    goal.covered = placed.coverage.lengths();
    goal.reserve = with_reserve(conditions, replan.reserve, request);
    goal.ranks = comm.size(), goal.timed_ranks = timed_ranks(comm.size(), replan.is_splitting_seen);
    double cost = 0;
    if (comm.rank() == 0)  // libm may differ between nodes
      cost = scope.passes * far_cost(goal, cutoff, request.law, conditions) +
             near_cost(cutoff, request.cutoff, conditions, scope, goal.timed_ranks);
    broadcast(comm, 0, cost);
    return cost;
  });
}

}  // namespace sog2d
