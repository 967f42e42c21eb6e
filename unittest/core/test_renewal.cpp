// The decision to make a new plan, alone, on seeded histories. A toy stands in for the planner:
// its plans hit their aim, their error goes as q^2 / sqrt(area), and they cost what a mesh would.

#include <gtest/gtest.h>

#include <cmath>

#include "core/slabs.h"
#include "planning/renewal.h"

namespace sog2d::test {
namespace {

constexpr double CUTOFF = 10;

struct World {
  double side = 40;
  double q2 = 100;
  Interval extent{-10, 10};
};

class History {
 public:
  History() { request_.cutoff = CUTOFF; }

  /// One evaluation, with each review that a host would make.
  void evaluate(const World &world, bool is_trial = false)
  {
    review(world, tenure_ ? Moment::BEFORE_NEAR_FIELD : Moment::START, is_trial);
    const Observation seen = review(world, Moment::AFTER_NEAR_FIELD, is_trial);
    EXPECT_LE(seen.predicted, 1);
    EXPECT_TRUE(tenure_.value().window.contains(world.extent));
    tenure_ = after_evaluation(tenure_.value(), seen, request_);
    review(world, Moment::AFTER_EVALUATION, is_trial);
  }

  [[nodiscard]] int plans() const { return plans_; }

  /// The points of the mesh. A finer one gains about the sixth power of its spacing.
  [[nodiscard]] double cost() const
  {
    const Tenure &tenure = tenure_.value();
    return tenure.census.cell.area() * (tenure.window.length() + CUTOFF) *
           std::sqrt(demand(tenure.census) / tenure.predicted);
  }

 private:
  static double demand(const Census &census) { return census.q2 / census.cell.lx; }

  Observation observe(const World &world) const
  {
    Observation seen{{}, world.extent, Interval::everything(), 0, std::nullopt};
    seen.census.cell = {world.side, world.side, 0};
    seen.census.count = 100;
    seen.census.q2 = world.q2;
    if (tenure_)
      seen.predicted = tenure_->predicted * demand(seen.census) / demand(tenure_->census);
    return seen;
  }

  Observation review(const World &world, Moment moment, bool is_trial)
  {
    const Observation seen = observe(world);
    const Decision decision = decide(tenure_, seen, {moment, false, false, is_trial}, request_);
    if (decision.renewal) {
      ++plans_;
      const double aim = decision.renewal->strictness * aim_for(seen.census, CUTOFF);
      tenure_ = after_renewal(tenure_, decision, seen.census, {aim, aim, false});
    } else if (decision.window != tenure_.value().window) {
      tenure_ = after_slide(*tenure_, decision.window);
    }
    return observe(world);
  }

  Request request_;
  std::optional<Tenure> tenure_;
  int plans_ = 0;
};

double fresh_cost(const World &world)
{
  History fresh;
  fresh.evaluate(world);
  return fresh.cost();
}

TEST(Renewal, SettlesWhenTrialsComeAndGo)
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

TEST(Renewal, FollowsADriftInFewPlansAndNeverStaysDear)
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

TEST(Renewal, StopsGivingUpRoomThatItNeedsAgain)
{
  History history;
  for (int step = 0; step < 40000; ++step)
    history.evaluate({40, step / 400 % 2 == 0 ? 100.0 : 1.0, {-10, 10}});
  EXPECT_LE(history.plans(), 4);
}

TEST(Renewal, NeverChangesASplittingThatIsInUse)
{
  Request request;
  request.cutoff = CUTOFF;
  Observation seen{{}, {-5, 5}, Interval::everything(), 50, std::nullopt};
  seen.census.cell = {30, 30, 0};
  Tenure tenure;
  tenure.census = seen.census;
  tenure.window = {-9, 9};
  const auto rule = [&](const Occasion &occasion) {
    return decide(tenure, seen, occasion, request).renewal.value().rule;
  };
  EXPECT_EQ(rule({Moment::AFTER_NEAR_FIELD}), SplittingRule::KEEP);
  EXPECT_EQ(rule({Moment::BEFORE_NEAR_FIELD, true}), SplittingRule::KEEP);
  EXPECT_EQ(rule({Moment::BEFORE_NEAR_FIELD, false, true}), SplittingRule::KEEP);
  EXPECT_EQ(rule({Moment::START, false, true}), SplittingRule::KEEP_IF_ABLE);
  EXPECT_EQ(rule({Moment::START}), SplittingRule::CHOOSE);
}

}  // namespace
}  // namespace sog2d::test
