#include "control/fitting.h"

#include <algorithm>
#include <cmath>

#include "control/cutoff_choice.h"
#include "control/plan_message.h"
#include "control/survey.h"
#include "planning/cost_model.h"
#include "support/communicator.h"

namespace sog2d {
namespace {

constexpr double ACCEPTED = 1.13;  // times the aim: the most that a new plan may be measured at

// Where the model overestimates the error of a dense system, the plan is relaxed, but by so little
// that it would be near the request if the charges lost all order. A symmetric lattice, which has
// next to no error, tells nothing.
constexpr double WORTH_RELAXING = 1.1;
constexpr double LEAST_BIAS = 0.5;
constexpr double SYMMETRIC = 0.02;

constexpr double MOST_BIAS_OF_YARDSTICK = 6;

/// Rounds a factor up to a power of 2^(1/8), so that rounding errors do not change a plan.
double in_steps(double factor)
{
  return std::exp2(std::ceil(8 * std::log2(factor) - 1e-9) / 8);
}

std::vector<SplittingTrial> trials_for(const Request &request, double cutoff, const Census &census)
{
  if (request.ewald) return ewald_trials(cutoff, request.ewald_alpha, request.law);
  if (request.is_brief) return brief_trials(cutoff, request.law);
  return u_series_trials(cutoff, census, request.law);
}

class Fitter {
 public:
  Fitter(double cutoff, const Replan &replan, const ChargesOnMesh &placed, const Request &request,
         ErrorMeter &meter, const Decomposition &decomposition)
      : cutoff_(cutoff),
        placed_(placed),
        request_(request),
        meter_(meter),
        decomposition_(decomposition),
        aim_(replan.strictness * aim_for(placed.anchored.census, cutoff)),
        may_relax_(replan.is_afresh),
        timed_ranks_(timed_ranks(decomposition.comm().size(), replan.is_splitting_seen)),
        conditions_(conditions_of(placed.charges, placed.anchored.census, request, cutoff,
                                  decomposition.comm(),
                                  request.is_brief ? BRIEF_PROBES : SURVEY_PROBES)),
        reserve_(with_reserve(conditions_, replan.reserve, request))
  {
  }

  [[nodiscard]] bool suits(const ActivePlan &old, double bias) const
  {
    return old.cutoff() == cutoff_ && is_apt(old.plan().splitting, reserve_.value_or(conditions_),
                                             aim_ * request_.error / bias);
  }

  /// With the near field of `kept`, or if that is null with any.
  Fitted fit(const ActivePlan *kept, double bias)
  {
    Goal goal;
    goal.covered = placed_.coverage.lengths();
    goal.ranks = decomposition_.comm().size(), goal.timed_ranks = timed_ranks_;
    goal.is_brief = request_.is_brief;
    goal.overrides = request_.overrides;
    if (request_.exact_table) goal.table_tolerance = 0;
    if (kept) {
      goal.splittings = only_trial(kept->plan().splitting);
      goal.table_tolerance = kept->plan().table_tolerance;
    } else {
      goal.reserve = reserve_;
      goal.splittings = trials_for(request_, cutoff_, placed_.anchored.census);
    }

    Fitted fitted;
    attempt(goal, bias, fitted);
    const double overestimate = expected(fitted) / fitted.measured.error;
    if (may_relax_ && is_dense() && fitted.measured.error > SYMMETRIC &&
        overestimate > WORTH_RELAXING)
      attempt(goal, std::max(LEAST_BIAS, in_steps(bias / overestimate)), fitted);

    for (int attempts_left = 4; fitted.measured.error > ACCEPTED * aim_; --attempts_left) {
      const double shortfall = std::max(1.0, fitted.measured.error / expected(fitted));
      // A plan that is past its aim has a floor, and is worth another try only to meet the request.
      const bool is_at_its_best =
          expected(fitted) > aim_ && (fitted.measured.error <= 1 || expected(fitted) > 1);
      if (attempts_left == 0 || is_at_its_best) {
        fitted.active_plan->scale_bias(shortfall);
        break;
      }
      attempt(goal, fitted.active_plan->bias() * in_steps(shortfall), fitted);
    }
    return fitted;
  }

  [[nodiscard]] double expected(const Fitted &fitted) const
  {
    return fitted.active_plan->expected_error() / request_.error;
  }

 private:
  [[nodiscard]] bool is_dense() const
  {
    return conditions_.shell_density * std::pow(cutoff_, 3) > 5 * conditions_.partner_q2();
  }

  void attempt(Goal &goal, double bias, Fitted &fitted)
  {
    broadcast(decomposition_.comm(), 0, bias);
    goal.limit = request_.error / bias;
    goal.error = aim_ * goal.limit;
    fitted.active_plan.reset();
    fitted.active_plan =
        std::make_unique<ActivePlan>(agreed(choose_plan(goal, conditions_), decomposition_.comm()),
                                     conditions_, bias, decomposition_);
    // Only now, so that a mesh past the limit is refused before the yardstick takes any memory.
    // Errors that add in step do so in the yardstick too.
    if (yardstick_bias_ == 0 || bias > MOST_BIAS_OF_YARDSTICK * yardstick_bias_) {
      yardstick_bias_ = bias > MOST_BIAS_OF_YARDSTICK ? bias : 1;
      meter_.prepare(request_, cutoff_, conditions_, goal.covered, yardstick_bias_);
      meter_.take_reference(placed_, request_);
    }
    fitted.measured = meter_.measure(*fitted.active_plan, placed_, request_);
  }

  double cutoff_;
  const ChargesOnMesh &placed_;
  const Request &request_;
  ErrorMeter &meter_;
  const Decomposition &decomposition_;
  double aim_;
  bool may_relax_;
  int timed_ranks_;
  Conditions conditions_;
  std::optional<Conditions> reserve_;
  double yardstick_bias_ = 0;  // that it was made for, once there is one
};

}  // namespace

Fitted fit_plan(const Replan &replan, const ActivePlan *old, const ChargesOnMesh &placed,
                const Request &request, ErrorMeter &meter, const Decomposition &decomposition)
{
  const auto fitter_at = [&](double cutoff) {
    return Fitter(cutoff, replan, placed, request, meter, decomposition);
  };
  const auto fitter_from = [&](double start, double bias) {
    return fitter_at(choose_cutoff(start, bias, replan, placed, request, decomposition.comm()));
  };
  if (old && replan.rule == SplittingRule::KEEP)
    return fitter_at(old->cutoff()).fit(old, old->bias());
  if (!old || !replan.cutoffs.allows(old->cutoff(), request.cutoff))
    return fitter_from(request.cutoff, 1).fit(nullptr, 1);

  const double bias = replan.is_afresh ? 1 : old->bias();
  const double start = replan.is_afresh ? request.cutoff : old->cutoff();
  if (replan.rule == SplittingRule::KEEP_IF_ABLE) {
    Fitter keeper = fitter_at(old->cutoff());
    Fitted fitted = keeper.fit(old, old->bias());
    if (keeper.expected(fitted) <= 1) return fitted;
    // If no splitting does much better, as with a mesh set by hand, there is no point in changing.
    fitted.active_plan->rest();
    Fitted other = fitter_from(start, bias).fit(nullptr, bias);
    const bool helps = keeper.expected(other) <= std::max(1.0, keeper.expected(fitted) / 2);
    return std::move(helps ? other : fitted);
  }
  Fitter fitter = fitter_from(start, bias);
  bool keeps = replan.rule == SplittingRule::KEEP_IF_APT && fitter.suits(*old, bias);
  broadcast(decomposition.comm(), 0, keeps);
  return fitter.fit(keeps ? old : nullptr, bias);
}

}  // namespace sog2d
