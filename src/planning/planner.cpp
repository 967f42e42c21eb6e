#include "planning/planner.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "planning/plan_search.h"
#include "support/refusal.h"

namespace sog2d {
namespace {

[[noreturn]] void refuse_mesh(const Vec3 &size, const std::string &remedy)
{
  throw MeshTooLarge(
      text("a mesh of ", std::ceil(size[0]), " x ", std::ceil(size[1]), " x ", std::ceil(size[2]),
           " points is past the limit of 2^28 points a rank and 2^20 along an axis"),
      remedy);
}

/// A budget that is `slack` times a variance that cannot be lowered, or less if that keeps it
/// within the goal's limit.
double budget_above(double floor, double slack, const Goal &goal)
{
  const double limit = 0.995 * square(goal.limit);
  return 1.02 * floor < limit ? std::min(slack * floor, limit) : slack * floor;
}

Contest hold_contest(const Goal &goal, const Conditions &conditions, double budget)
{
  const ResidualPrice price = splitting_price(goal.reserve.value_or(conditions));
  std::vector<Splitting> splittings;
  double floor = std::numeric_limits<double>::infinity();
  for (const auto &[source, share] : goal.splittings) {
    Splitting splitting =
        source({price.per_norm / (share * budget), price.per_peak / (share * budget)});
    if (!splittings.empty() && splittings.back().residual.norm == splitting.residual.norm) continue;
    floor = std::min(floor, near_variance(goal, conditions, splitting));
    splittings.push_back(std::move(splitting));
  }
  // Far below the near field's error, a finer mesh is paid for and gains nothing.
  Contest contest{std::max(budget, budget_above(floor, 1.25, goal)), {}, {}};
  for (const Splitting &splitting : splittings)
    if (near_variance(goal, conditions, splitting) < 0.99 * contest.budget)
      offer_plans(goal, conditions, splitting, contest);
  return contest;
}

}  // namespace

std::string describe_spans(const Census &census)
{
  std::string words = "the charges span ";
  for (int axis = census.cell.periods(); axis < 3; ++axis)
    words += text(census.span(axis), " in ", census.cell.axes.name_of(axis),
                  axis == 0   ? ", "
                  : axis == 1 ? " and "
                              : "");
  return words;
}

bool is_apt(const Splitting &splitting, const Conditions &conditions, double error)
{
  const double share = splitting_price(conditions).of(splitting.residual) / square(error);
  return share > 0.03 && share < 0.7;
}

Choice choose_plan(const Goal &goal, const Conditions &conditions)
{
  if (const auto &mesh = goal.overrides.mesh) {
    const Vec3 size{1.0 * (*mesh)[0], 1.0 * (*mesh)[1], 1.0 * (*mesh)[2]};
    if (!is_within_limit(size, goal.ranks))
      refuse_mesh(size, "give a coarser one, or leave the choice to the solver");
  }
  Contest contest = hold_contest(goal, conditions, square(goal.error));
  if (!contest.is_met() && contest.oversized) {
    const std::string remedies = " a longer Coulomb cutoff, a looser accuracy or more ranks";
    refuse_mesh(*contest.oversized,
                conditions.census.cell.is_open(2)
                    ? describe_spans(conditions.census) + ". Use" + remedies
                    : "use" + remedies + ", or open boundaries for a system in a vacuum");
  }
  if (!contest.best)
    throw Refusal(
        "no plan fits the mesh, window width and long-range variant that were set; leave them to "
        "the solver");
  if (contest.is_met()) return *contest.best;

  // The last few percent of an error that cannot be met are the dearest by far.
  const Choice closest = *contest.best;
  contest = hold_contest(goal, conditions, budget_above(closest.variances.total(), 2, goal));
  return contest.is_met() && contest.best->cost < closest.cost ? *contest.best : closest;
}

}  // namespace sog2d
