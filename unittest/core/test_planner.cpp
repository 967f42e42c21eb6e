// The planner and the controller, against the direct Ewald sum.

#include <gtest/gtest.h>

#include <cmath>
#include <vector>

#include "control/measured_error.h"
#include "control/plan_controller.h"
#include "core/slabs.h"
#include "mesh/strips.h"
#include "reference/exact_sum.h"
#include "support/refusal.h"

namespace sog2d::test {
namespace {

const Strips ONE_RANK;
const ReviewContext BEFORE_RUN{StepPhase::START};
const ReviewContext IN_STEP{StepPhase::AFTER_NEAR_FIELD};

Request request_for(double error, double cutoff, bool ewald = false)
{
  Request request;
  request.error = error;
  request.cutoff = cutoff;
  request.ewald = ewald;
  return request;
}

std::optional<NewPlan> review(PlanController &controller, const Charges &charges,
                              const ReviewContext &context)
{
  controller.observe(charges, take_census(charges, 0, {}), context);
  return controller.review(charges, context);
}

/// The RMS force error over all sites, as a fraction of the request.
double true_error(PlanController &controller, Slab &slab)
{
  review(controller, slab.charges(), IN_STEP);
  std::vector<Probe> all;
  for (const Site &site : slab.sites)
    all.push_back({site.x, site.y, site.z, site.q, 1, 0, 0, static_cast<int>(all.size())});
  const std::vector<Field> found =
      fields_at_probes(slab.charges(), all, controller.solve(slab.sites),
                       controller.active_plan().table(), ONE_RANK.comm());
  const std::vector<Field> exact = exact_fields(slab.cell, slab.sites);
  double sum = 0;
  for (std::size_t i = 0; i < all.size(); ++i)
    for (int c = 0; c < 3; ++c) sum += square(all[i].q * (found[i].e[c] - exact[i].e[c]));
  return std::sqrt(sum / static_cast<double>(all.size())) / controller.request().error;
}

double error_of_first_plan(Slab slab, const Request &request)
{
  PlanController controller(request, ONE_RANK);
  review(controller, slab.charges(), BEFORE_RUN);
  return true_error(controller, slab);
}

TEST(Planner, MeetsTheRequestInEveryBox)
{
  Dice dice(7);
  for (unsigned trial = 0; trial < 60; ++trial) {
    const Cell cell = random_cell(dice, std::array{0, 1, 3}[trial % 3]);
    Slab slab = random_slab(trial, static_cast<int>(dice.log_between(2, 80)), cell,
                            dice.log_between(0.01, 60));
    if (trial % 4 == 0) slab.sites[0].q = 20;
    const double error = dice.log_between(1e-10, 1e-2);
    Request request = request_for(error, dice.between(6, 15), trial % 2 == 0);
    request.overrides.window = WindowKind::KAISER_BESSEL;  // so that a cluster gets a mesh
    EXPECT_LE(error_of_first_plan(slab, request), 1) << "trial " << trial;
  }
}

TEST(Planner, LeavesTheStraysOfAClusterOffItsMesh)
{
  Slab cluster = random_slab(3, 2000, {}, 30);
  cluster.sites[5].x = 1500, cluster.sites[6] = {-900, 4e5, -1500, 2};
  PlanController controller(request_for(1e-6, 9, false), ONE_RANK);
  review(controller, cluster.charges(), BEFORE_RUN);
  const Plan &plan = controller.active_plan().plan();
  EXPECT_TRUE(plan.mid_range);
  for (const double length : plan.covered) EXPECT_NEAR(length, 30, 3);
  EXPECT_LE(true_error(controller, cluster), 1);
}

TEST(Planner, GivesAFewIonsNoMesh)
{
  Slab cluster = random_slab(3, 50, {}, 30);
  PlanController controller(request_for(1e-6, 9, false), ONE_RANK);
  review(controller, cluster.charges(), BEFORE_RUN);
  EXPECT_FALSE(controller.active_plan().plan().mid_range);
  on_every_target([&] { EXPECT_LE(true_error(controller, cluster), 1e-6); });
}

TEST(Planner, MeetsTheRequestOverShapesAndTolerances)
{
  Dice dice(6);
  for (unsigned trial = 0; trial < 60; ++trial) {
    const double lx = dice.log_between(5, 100);
    const Cell cell{lx, dice.log_between(5, 100),
                    trial % 3 == 0 ? lx * dice.between(-0.5, 0.5) : 0};
    Slab slab = random_slab(trial, static_cast<int>(dice.log_between(2, 80)), cell,
                            dice.log_between(0.01, 200));
    if (trial % 4 == 0) slab.sites[0].q = 20;
    const Request request =
        request_for(dice.log_between(1e-10, 1e-2), dice.between(6, 15), trial % 2 == 0);
    EXPECT_LE(error_of_first_plan(slab, request), 1) << "trial " << trial;
  }
}

TEST(Planner, CoversOtherArrangementsInACellOfFewWaves)
{
  Dice dice(13);
  for (unsigned trial = 0; trial < 30; ++trial) {
    const Cell cell{dice.between(6, 24), dice.between(6, 24), 0};
    const double height = dice.log_between(0.01, 20);
    PlanController controller(request_for(dice.log_between(1e-6, 1e-3), 10), ONE_RANK);
    review(controller, random_slab(trial, 20, cell, height).charges(), BEFORE_RUN);
    for (const unsigned other : {100, 200, 300}) {
      Slab slab = random_slab(trial + other, 20, cell, height);
      EXPECT_LE(true_error(controller, slab), 1) << "trial " << trial;
    }
  }
}

TEST(Planner, IsNotWastefulOnDenseSystems)
{
  for (const double error : {1e-4, 1e-7, 1e-10})
    for (const Slab &slab :
         {random_slab(7, 300, {18, 18, 0}, 18), random_slab(8, 300, {40, 40, 0}, 1)})
      EXPECT_GT(error_of_first_plan(slab, request_for(error, 8)), 0.15) << error;
}

TEST(Planner, CoversTwoIonsWhereverTheyGo)
{
  Dice dice(9);
  for (const bool ewald : {false, true})
    for (const double error : {1e-3, 1e-6, 1e-9}) {
      Slab slab{{60, 60, 0}, {{0, 0, -10, 1}, {30, 30, 10, -1}}, {}};
      PlanController controller(request_for(error, 10, ewald), ONE_RANK);
      review(controller, slab.charges(), BEFORE_RUN);
      for (int trial = 0; trial < 50; ++trial) {
        slab.sites[1] = {dice.between(-9, 9), dice.between(-9, 9), dice.between(-16, -4), -1};
        EXPECT_LE(true_error(controller, slab), 1) << error;
      }
    }
}

TEST(Planner, MeetsTheRequestWhereErrorsAddInStep)
{
  Slab sheets{{24, 24, 0}, {}, {}};
  for (int i = 0; i < 12; ++i)
    for (int j = 0; j < 12; ++j)
      for (const double q : {1, -1}) sheets.sites.push_back({2.0 * i, 2.0 * j, 13 * q, q});
  Slab droplet = random_slab(10, 150, {6, 6, 0}, 6);
  droplet.cell = {50, 50, 0};
  for (std::size_t i = 0; i < droplet.sites.size(); i += 2) droplet.sites[i].x += 15;
  for (const Slab &slab : {sheets, droplet})
    for (const double error : {1e-3, 1e-7})
      EXPECT_LE(error_of_first_plan(slab, request_for(error, 10)), 1);
}

TEST(Planner, SkipsTheMidRangeInAThinSlabOnly)
{
  for (const double height : {0.5, 60.0}) {
    PlanController controller(request_for(1e-6, 10), ONE_RANK);
    review(controller, random_slab(11, 2000, {60, 60, 0}, height).charges(), BEFORE_RUN);
    EXPECT_EQ(controller.active_plan().plan().mid_range.has_value(), height > 10);
  }
}

TEST(Planner, RefusesAHugeMesh)
{
  PlanController controller(request_for(1e-10, 1e-3), ONE_RANK);
  EXPECT_THROW(review(controller, random_slab(12, 10, {60, 60, 0}, 60).charges(), BEFORE_RUN),
               Refusal);
}

TEST(PlanController, KeepsAPlanUntilTheSystemOutgrowsIt)
{
  Slab slab = random_slab(13, 60, {25, 25, 0}, 10);
  PlanController controller(request_for(1e-6, 8), ONE_RANK);
  EXPECT_TRUE(review(controller, slab.charges(), BEFORE_RUN));
  for (Site &site : slab.sites) site.z += 500;
  EXPECT_FALSE(review(controller, slab.charges(), BEFORE_RUN));
  EXPECT_LE(true_error(controller, slab), 1);

  slab.sites[0].z += 300;
  EXPECT_TRUE(review(controller, slab.charges(), IN_STEP));
  EXPECT_LE(true_error(controller, slab), 1);

  for (Site &site : slab.sites) site.q *= 5;
  EXPECT_TRUE(review(controller, slab.charges(), {StepPhase::BEFORE_NEAR_FIELD}));
  EXPECT_LE(true_error(controller, slab), 1);
}

double near_energy(const NearTable &table, const Slab &slab)
{
  double sum = 0;
  for (const Site &a : slab.sites)
    for (const Site &b : slab.sites)
      for (int i = -3; i <= 3; ++i)
        for (int j = -3; j <= 3; ++j) {
          const double r2 = square(a.x - b.x + i * slab.cell.lx + j * slab.cell.xy) +
                            square(a.y - b.y + j * slab.cell.ly) + square(a.z - b.z);
          if (r2 > 0 && r2 < table.cutoff2())
            sum += a.q * b.q * (1 / std::sqrt(r2) - table.at(r2).value) / 2;
        }
  return sum;
}

TEST(PlanController, GivesTheSameEnergyForTheSameSitesAcrossNewPlans)
{
  for (const StepPhase phase : {StepPhase::BEFORE_NEAR_FIELD, StepPhase::AFTER_NEAR_FIELD}) {
    Slab slab = random_slab(14, 80, {21, 7, 3}, 10);
    PlanController controller(request_for(1e-4, 8), ONE_RANK);
    const auto energy = [&](Slab &of, StepPhase when) {
      const bool is_new = review(controller, of.charges(), {when, false, false, true}).has_value();
      Reduction reduction;
      controller.start_evaluation(of.sites, {}, reduction);
      const double far = controller.finish_evaluation()->energy;
      controller.note_evaluation(of.sites, false);
      return std::pair(far + near_energy(controller.active_plan().table(), of), is_new);
    };
    const double before = energy(slab, StepPhase::START).first;
    Slab trial = slab;
    trial.sites.push_back({3, 3, 40, 30});
    EXPECT_TRUE(energy(trial, phase).second);
    EXPECT_NEAR(energy(slab, phase).first, before, 1e-11);
  }
}

TEST(PlanController, TakesAShellOnItsCoreForAnOrdinaryPair)
{
  Slab slab = random_slab(15, 60, {20, 20, 0}, 10);
  for (std::size_t i = 1; i < slab.sites.size(); i += 2) {
    slab.sites[i] = slab.sites[i - 1];
    slab.sites[i].x += 1e-9 * static_cast<double>(i - 1);
    slab.sites[i].q = i % 4 == 1 ? -2 : -0.1;
  }
  PlanController controller(request_for(1e-6, 8), ONE_RANK);
  review(controller, slab.charges(), BEFORE_RUN);
  EXPECT_LT(controller.active_plan().bytes(), 5e6);
  const auto [error, sites] = controller.verify(slab.charges(), 60);
  EXPECT_LT(error, 1e-6);
  EXPECT_EQ(sites, 60);
}

}  // namespace
}  // namespace sog2d::test
