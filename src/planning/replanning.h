#pragma once

// When a new plan is made, and what is asked of it. These are pure functions of plain values.
// Errors are fractions of the request, and regions are measured from the anchor. Along
// periodic axes they are empty.

#include <optional>

#include "planning/census.h"
#include "planning/cutoff_scope.h"
#include "planning/request.h"
#include "planning/reserve.h"

namespace sog2d {

/// Where the host is in its work. An evaluation is the near field and then the far field.
enum class StepPhase {
  START,  ///< of a run: the system may be unlike the last in any way
  BEFORE_NEAR_FIELD,
  AFTER_NEAR_FIELD,
  AFTER_EVALUATION,
};

/// What the host is doing when a plan is reviewed.
struct ReviewContext {
  StepPhase phase = StepPhase::START;
  bool splitting_is_copied = false;     ///< to where a change cannot reach it
  bool splitting_is_relied_on = false;  ///< energies have been given out that depend on it
  bool is_trial = false;                ///< of a Monte Carlo move
  bool is_minimising = false;
  Reserve reserve = Reserve::NONE;
  Region bounds = Region::everything();  ///< of the box, as the host has them
  bool may_coarsen = true;               ///< as the charges fade
  CutoffScope cutoffs{};
  /// In the results, so that a plan must be the same on any number of ranks.
  bool is_splitting_seen = false;
};

/// How well the plan in use suits the charges as they are now.
struct PlanStatus {
  Census census;
  Region extent;  ///< of the charges, and of those last evaluated if they are to be bridged to
  Region bounds;  ///< past which no charge is expected
  double predicted = 0;
  std::optional<double> measured;
  bool may_coarsen = true;     ///< when the error is far below the request
  bool allows_strays = false;  ///< whether the plan may stay although it does not cover the extent
  double cutoff = 0;           ///< of the plan
};

/// What is remembered of the plan in use, and of those before it.
struct PlanHistory {
  Census census;          ///< this and the next four as they were when it was made
  double strictness = 1;  ///< its aim, as a fraction of the usual one
  double predicted = 0;
  double measured = 0;
  bool kept_splitting = false;

  Region coverage;
  double age = 0;        ///< in evaluations
  double slack_for = 0;  ///< evaluations in a row that a cheaper plan could have done
  Region slack_extent = Region::nothing();  ///< where the charges have been in that time
  int slides = 0;
  int haste = 0;    ///< how many plans in a row were soon outgrown
  int regrets = 0;  ///< how many cheaper plans were outgrown
  bool was_cheaper = false;
  Reserve reserve = Reserve::NONE;  ///< of its splitting
  Interval cutoff_factors{1, 1};    ///< that it could choose from
  bool is_splitting_seen = false;   ///< as it was when that was chosen
};

enum class Cause {
  FIRST,
  SPREAD,
  BOX,
  CHARGES,
  DENSITY,
  CROWD,
  MEASURED,
  STALE,
  SLACK,
  RESERVE,
  CUTOFF,
  REPLICAS
};

/// For the log.
const char *words_for(Cause cause);

enum class SplittingRule {
  KEEP,
  KEEP_IF_ABLE,  ///< as long as any mesh can meet the request with it
  KEEP_IF_APT,   ///< if a new one would be about the same
  CHOOSE,
};

struct Replan {
  Cause cause = Cause::FIRST;
  SplittingRule rule = SplittingRule::CHOOSE;
  double strictness = 1;
  bool is_afresh = true;  ///< forgets what measurements have taught
  Reserve reserve = Reserve::NONE;
  CutoffScope cutoffs{};
  bool is_splitting_seen = false;
};

struct Decision {
  Region coverage;  ///< may slide without a new plan
  std::optional<Replan> replan;
};

Decision decide(const std::optional<PlanHistory> &history, const PlanStatus &status,
                const ReviewContext &context, const Request &request);

/// A first plan, with room for the charges to spread.
Decision decide_for_replicas(const PlanStatus &status, const ReviewContext &context,
                             const Request &request);

/// What became of a new plan.
struct Outcome {
  double predicted = 0;
  double measured = 0;
  bool kept_splitting = false;
  Reserve reserve = Reserve::NONE;  ///< that which the charges call for by themselves
  bool kept_cutoff = false;
};

PlanHistory after_replan(const std::optional<PlanHistory> &before, const Decision &decision,
                         const Census &census, const Outcome &outcome);
PlanHistory after_slide(PlanHistory history, const Region &coverage);
PlanHistory after_evaluation(PlanHistory history, const PlanStatus &status, const Request &request);

/// The error that a plan usually aims at. That of a few sites or waves fluctuates more than that of
/// many, and needs more room.
double aim_for(const Census &census, double cutoff);

}  // namespace sog2d
