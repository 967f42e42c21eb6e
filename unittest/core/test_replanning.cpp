// The decision to make a new plan, alone, on seeded histories. A toy stands in for the planner:
// its plans hit their aim, their error goes as q^2 / sqrt(area), and they cost what a mesh would.

#include <gtest/gtest.h>

#include <cmath>

#include "core/slabs.h"
#include "planning/replanning.h"

namespace sog2d::test {
namespace {

constexpr double CUTOFF = 10;

struct World {
  double side = 40;
  double q2 = 100;
  Interval extent{-10, 10};
};

Region in_z(const Interval &heights)
{
  return {{Interval(), Interval(), heights}};
}

class History {
 public:
  History() { request_.cutoff = CUTOFF; }

  /// One evaluation, with each review that a host would make.
  void evaluate(const World &world, bool is_trial = false)
  {
    review(world, history_ ? StepPhase::BEFORE_NEAR_FIELD : StepPhase::START, is_trial);
    const PlanStatus status = review(world, StepPhase::AFTER_NEAR_FIELD, is_trial);
    EXPECT_LE(status.predicted, 1);
    EXPECT_TRUE(history_.value().coverage[2].contains(world.extent));
    history_ = after_evaluation(history_.value(), status, request_);
    review(world, StepPhase::AFTER_EVALUATION, is_trial);
  }

  [[nodiscard]] int plans() const { return plans_; }

  /// The points of the mesh. A finer one gains about the sixth power of its spacing.
  [[nodiscard]] double cost() const
  {
    const PlanHistory &history = history_.value();
    return history.census.cell.area() * (history.coverage[2].length() + CUTOFF) *
           std::sqrt(demand(history.census) / history.predicted);
  }

 private:
  static double demand(const Census &census) { return census.q2 / census.cell.lx; }

  PlanStatus observe(const World &world) const
  {
    PlanStatus status{{}, in_z(world.extent), Region::everything(), 0, std::nullopt};
    status.census.cell = {world.side, world.side, 0};
    status.census.count = 100;
    status.census.q2 = world.q2;
    if (history_)
      status.predicted = history_->predicted * demand(status.census) / demand(history_->census);
    return status;
  }

  PlanStatus review(const World &world, StepPhase phase, bool is_trial)
  {
    const PlanStatus status = observe(world);
    const Decision decision = decide(history_, status, {phase, false, false, is_trial}, request_);
    if (decision.replan) {
      ++plans_;
      const double aim = decision.replan->strictness * aim_for(status.census, CUTOFF);
      history_ = after_replan(history_, decision, status.census, {aim, aim, false});
    } else if (decision.coverage != history_.value().coverage) {
      history_ = after_slide(*history_, decision.coverage);
    }
    return observe(world);
  }

  Request request_;
  std::optional<PlanHistory> history_;
  int plans_ = 0;
};

double fresh_cost(const World &world)
{
  History fresh;
  fresh.evaluate(world);
  return fresh.cost();
}

TEST(Replan, SettlesWhenTrialsComeAndGo)
{
  for (unsigned seed = 0; seed < 40; ++seed) {
    Dice dice(seed);
    const World base{dice.log_between(20, 200), dice.log_between(1, 1000), {-1, 1}};
    const double reach = dice.log_between(2, 300);
    History history;
    for (int move = 0; move < 3000; ++move) {
      history.evaluate(base, move > 0);
      const double z = dice.between(-reach, reach);
      history.evaluate({base.side, base.q2 + dice.between(0, 4), base.extent.joined({z, z})}, true);
    }
    EXPECT_LE(history.plans(), 8) << "seed " << seed;
  }
}

TEST(Replan, FollowsADriftInFewPlansAndNeverStaysDear)
{
  for (unsigned seed = 0; seed < 60; ++seed) {
    Dice dice(seed);
    const double side = dice.log_between(0.5, 2), q2 = dice.log_between(1e-3, 100);
    const double span = dice.log_between(0.02, 30), shift = dice.between(-100, 100);
    History history;
    World world;
    for (int step = 0; step <= 1500; ++step) {
      const double t = std::min(1.0, step / 1000.0), half = 10 * std::pow(span, t);
      world = {40 * std::pow(side, t), 100 * std::pow(q2, t), {shift * t - half, shift * t + half}};
      history.evaluate(world);
    }
    EXPECT_LE(history.plans(), 30) << "seed " << seed;
    EXPECT_LE(history.cost(), 6 * fresh_cost(world)) << "seed " << seed;
  }
}

TEST(Replan, StopsGivingUpRoomThatItNeedsAgain)
{
  History history;
  for (int step = 0; step < 40000; ++step)
    history.evaluate({40, step / 400 % 2 == 0 ? 100.0 : 1.0, {-10, 10}});
  EXPECT_LE(history.plans(), 4);
}

TEST(Replan, NeverChangesASplittingThatIsInUse)
{
  Request request;
  request.cutoff = CUTOFF;
  PlanStatus status{{}, in_z({-5, 5}), Region::everything(), 50, std::nullopt};
  status.census.cell = {30, 30, 0};
  PlanHistory history;
  history.census = status.census;
  history.coverage = in_z({-9, 9});
  const auto rule = [&](const ReviewContext &context) {
    return decide(history, status, context, request).replan.value().rule;
  };
  EXPECT_EQ(rule({StepPhase::AFTER_NEAR_FIELD}), SplittingRule::KEEP);
  EXPECT_EQ(rule({StepPhase::BEFORE_NEAR_FIELD, true}), SplittingRule::KEEP);
  EXPECT_EQ(rule({StepPhase::BEFORE_NEAR_FIELD, false, true}), SplittingRule::KEEP);
  EXPECT_EQ(rule({StepPhase::START, false, true}), SplittingRule::KEEP_IF_ABLE);
  EXPECT_EQ(rule({StepPhase::START}), SplittingRule::CHOOSE);
}

}  // namespace
}  // namespace sog2d::test
