// The solver for arrays, against direct sums.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "arrays/array_solver.h"
#include "core/arrays.h"
#include "support/refusal.h"

namespace sog2d::test {
namespace {

Answer solved_by(ArraySolver &solver, const Arrays &arrays)
{
  return arrays.answer(
      [&](const sog2d_problem &problem, sog2d_result &result) { solver.solve(problem, result); });
}

Answer solved(const Arrays &arrays)
{
  ArraySolver solver;
  return solved_by(solver, arrays);
}

std::string refusal_of(const Arrays &arrays)
{
  try {
    solved(arrays);
  } catch (const Refusal &refusal) {
    return refusal.what();
  }
  return {};
}

Arrays any_shape(Dice &dice, unsigned seed)
{
  const double lx = dice.log_between(3, 60);
  const Cell cell{lx, dice.log_between(3, 60), seed % 3 == 0 ? lx * dice.between(-2, 2) : 0};
  Arrays arrays = random_arrays(seed, static_cast<int>(dice.log_between(1, 60)), cell,
                                dice.log_between(0.01, 100));
  arrays.accuracy = dice.log_between(1e-9, 1e-3);
  return arrays;
}

void add_targets(Arrays &arrays, Dice &dice, const Interval &heights, int count)
{
  for (int n = 0; n < count; ++n)
    arrays.targets.push_back(
        {dice.between(-50, 50), dice.between(-50, 50), dice.between(heights.low, heights.high)});
}

/// Rock salt, or with `is_layered` sheets of one sign each.
Arrays crystal(int side, int layers, bool is_layered = false)
{
  Arrays arrays{{2.8 * side, 2.8 * side, 0}, {}};
  for (int k = 0; k < layers; ++k)
    for (int j = 0; j < side; ++j)
      for (int i = 0; i < side; ++i)
        arrays.sites.push_back({2.8 * i, 2.8 * j, 2.8 * k,
                                (is_layered ? 2 * k / layers : i + j + k) % 2 == 0 ? 1.0 : -1.0});
  return arrays;
}

TEST(Arrays, MeetTheAccuracyOverShapesAndTolerances)
{
  Dice dice(21);
  for (unsigned seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const Arrays arrays = any_shape(dice, seed);
    expect_accurate(arrays, solved(arrays));
  }
}

TEST(Arrays, MeetTheAccuracyWhereErrorsAddInStep)
{
  for (const double accuracy : {1e-3, 1e-5, 1e-8})
    for (Arrays arrays :
         {crystal(2, 1), crystal(4, 6), crystal(6, 2, true), crystal(3, 12, true)}) {
      arrays.accuracy = accuracy;
      expect_accurate(arrays, solved(arrays));
    }
}

TEST(Arrays, GiveTheVirialOfAStrain)
{
  Arrays arrays = random_arrays(1, 9, {9, 11, 14}, 6);
  arrays.accuracy = 1e-9;
  const Virial exact = strain_virial(arrays.cell, arrays.sites);
  const Answer found = solved(arrays);
  for (int c = 0; c < 6; ++c)
    EXPECT_NEAR(found.totals.virial["012001"[c] - '0']["012122"[c] - '0'], exact[c], 1e-6) << c;
}

TEST(Arrays, GiveFieldsAtTargetsAndUnchargedAtomsNearAndFar)
{
  Dice dice(22);
  for (unsigned seed = 0; seed < 25; ++seed) {
    SCOPED_TRACE(seed);
    Arrays arrays = any_shape(dice, seed);
    arrays.sites.push_back({1, 2, dice.between(-5, 5), 0});
    arrays.sites.push_back({1, 2, 1e4, 0});
    const double reach = dice.log_between(1, 1000);
    add_targets(arrays, dice, {-reach, reach}, 20);
    expect_accurate(arrays, solved(arrays));
  }
}

TEST(Arrays, FeelWallsAndTheirVoltage)
{
  Dice dice(23);
  for (unsigned seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    const double height = dice.log_between(1, 20);
    Arrays arrays = random_arrays(seed, 15, {dice.between(6, 20), dice.between(6, 20), 3}, height);
    arrays.accuracy = dice.log_between(1e-8, 1e-4);
    const Interval gap{-height / 2 - 0.5, height / 2 + dice.log_between(0.5, 300)};
    const std::array<double, 4> permittivities{METAL, 0.025, 0, 7};
    arrays.lower = {gap.low, permittivities[seed % 4]},
    arrays.upper = {gap.high, permittivities[seed / 4 % 4]};
    if (arrays.walls().are_metals()) arrays.voltage = 0.7;
    add_targets(arrays, dice, gap, 12);
    expect_accurate(arrays, solved(arrays));
  }
}

TEST(Arrays, HoldMetalWallsAtTheirPotentialsAndCharges)
{
  Arrays arrays{{10, 12, 0}, {{1, 2, 3, 2}}, 1e-8,       {{3, 4, 0}, {1, 2, 8}},
                {},          {0, METAL},     {8, METAL}, 1.5};
  const Answer found = solved(arrays);
  EXPECT_NEAR(found.target_potentials[0], 0, 1e-7);
  EXPECT_NEAR(found.target_potentials[1], 1.5, 1e-7);
  const double stored = 120 / (4 * PI * 8) * 1.5;
  EXPECT_NEAR(found.totals.wall_charges[0], -2 * 5.0 / 8 - stored, 1e-12);
  EXPECT_NEAR(found.totals.wall_charges[1], -2 * 3.0 / 8 + stored, 1e-12);

  arrays.sites.clear();
  expect_accurate(arrays, solved(arrays));
}

Arrays with_exclusions(unsigned seed, const Cell &cell)
{
  Arrays arrays = random_arrays(seed, 30, cell, 8);
  for (const double apart : {0.0, 1e-7, 0.7}) {  // shells on their cores
    const auto core = static_cast<std::int64_t>(arrays.sites.size() - 25);
    Site shell = arrays.sites[core];
    shell.x += apart + 2 * cell.lx, shell.q = -0.6;
    arrays.excluded.push_back({static_cast<std::int64_t>(arrays.sites.size()), core});
    arrays.sites.push_back(shell);
  }
  arrays.sites[2].q = 0;
  arrays.excluded.insert(arrays.excluded.end(), {{0, 1}, {1, 0}, {0, 20}, {2, 3}, {11, 29}});
  return arrays;
}

TEST(Arrays, LeaveOutExcludedPairsAtAnyDistance)
{
  for (const Cell &cell : {Cell{5, 6, 0}, Cell{12, 9, 20}, Cell{40, 40, 0}}) {
    const Arrays arrays = with_exclusions(3, cell);
    expect_accurate(arrays, solved(arrays));
  }
}

TEST(KeptPlan, FollowsATrajectoryWithExclusionsAndABarostat)
{
  Arrays arrays = with_exclusions(4, {11, 12, 3});
  ArraySolver solver;
  Dice dice(24);
  std::vector<Vec3> velocities(arrays.sites.size());
  for (Vec3 &velocity : velocities)
    velocity = {dice.between(0, 0.04), dice.between(-0.02, 0.02), dice.between(-0.02, 0.02)};
  for (int frame = 0; frame < 160; ++frame) {
    const double strain = frame / 40 == 2 ? 1.004 : 1;
    arrays.cell.lx *= strain, arrays.cell.xy *= strain;
    for (std::size_t i = 0; i < arrays.sites.size(); ++i) {
      Site &site = arrays.sites[i];
      site.x = std::fmod(strain * site.x + velocities[i][0], arrays.cell.lx);
      site.y += velocities[i][1], site.z += velocities[i][2];
    }
    if (frame == 50) arrays.excluded.pop_back(), arrays.sites[2].q = 0.5, arrays.sites[0].q = 0;
    const Answer found = solved_by(solver, arrays);
    SCOPED_TRACE(frame);
    if (frame % 10 == 0) expect_accurate(arrays, found);
  }
}

TEST(KeptPlan, ServesFramesThatHaveNothingInCommon)
{
  Dice dice(25);
  ArraySolver solver;
  for (unsigned seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    Arrays arrays = any_shape(dice, seed / 3);
    if (seed % 4 == 0) arrays.lower = {-51, 3};
    if (seed % 5 == 0) add_targets(arrays, dice, {-20, 20}, 5);
    expect_accurate(arrays, solved_by(solver, arrays));
  }
}

TEST(KeptPlan, SeesOrderAndCrowdingInTheSameCell)
{
  const Arrays salt = crystal(8, 6), sheets = crystal(8, 6, true);
  Arrays gas = random_arrays(5, 384, salt.cell, 14), drop = random_arrays(6, 384, {6, 6, 0}, 14);
  drop.cell = salt.cell;
  ArraySolver solver;
  for (Arrays arrays : {salt, gas, drop, gas, sheets}) {
    arrays.accuracy = 1e-4;
    expect_accurate(arrays, solved_by(solver, arrays));
  }
}

TEST(KeptPlan, GivesForcesThatAreTheGradientOfItsEnergy)
{
  Arrays arrays = random_arrays(7, 40, {12, 12, 0}, 9);
  arrays.accuracy = 1e-3;
  ArraySolver solver;
  const Vec3 force = solved_by(solver, arrays).forces[3];
  const auto energy_at = [&](double shift) {
    Arrays moved = arrays;
    moved.sites[3].y += shift;
    return solved_by(solver, moved).totals.energy;
  };
  EXPECT_NEAR((energy_at(-1e-5) - energy_at(1e-5)) / 2e-5, force[1], 1e-6);
}

TEST(Arrays, AreServedInAnyUnits)
{
  Arrays plain = random_arrays(8, 30, {12, 14, 2}, 9);
  const std::vector<Field> exact = plain.exact();
  for (const auto &[length, charge] : {std::pair(1e-10, 1.6e-19), {1e6, 1e3}}) {
    Arrays arrays{{12 * length, 14 * length, 2 * length}, {}, 1e-7 * square(charge / length)};
    for (const Site &site : plain.sites)
      arrays.sites.push_back({site.x * length, site.y * length, site.z * length, site.q * charge});
    const Answer found = solved(arrays);
    for (std::size_t i = 0; i < exact.size(); ++i)
      EXPECT_NEAR(found.forces[i][2] / square(charge / length), plain.sites[i].q * exact[i].e[2],
                  4e-7);
  }
}

TEST(Arrays, AreSolvedInEveryBoxWithTargetsAndExclusions)
{
  Dice dice(41);
  for (unsigned seed = 0; seed < 48; ++seed) {
    SCOPED_TRACE(seed);
    const int count = static_cast<int>(dice.log_between(2, seed % 4 == 0 ? 900 : 60));
    Arrays arrays =
        random_arrays(seed, count, random_cell(dice, seed % 4), dice.log_between(3, 40));
    arrays.accuracy = dice.log_between(1e-9, 1e-3);
    arrays.sites[0].q = 3, arrays.excluded = {{0, 1}};
    add_targets(arrays, dice, {-60, 60}, 5);
    arrays.targets.push_back({7, -3e4, 2e4});
    expect_accurate(arrays, solved(arrays));
  }
}

TEST(Arrays, GetFromThreadsWhatTheyGetFromOne)
{
  for (const Cell &cell : {Cell{}, Cell{30}, Cell{30, 28, 6}, Cell{30, 28, 6, 29, -5, 4}}) {
    SCOPED_TRACE(cell.periods());
    Arrays arrays = random_arrays(7, 2500, cell, 28);
    for (std::int64_t i = 0; i < 1200; i += 2) {
      arrays.sites[i + 1] = arrays.sites[i], arrays.sites[i + 1].x += 0.3, arrays.sites[i].q *= -1;
      arrays.excluded.push_back({i, i + 1});
    }
    if (cell.is_slab()) arrays.lower = {-15, METAL}, arrays.upper = {15, METAL}, arrays.voltage = 1;
    if (cell.is_cluster()) arrays.sites.push_back({900, 0, 0, 1});
    const Answer alone = solved(arrays);
    const ThreadScope scope(4);
    const Answer shared = solved(arrays);
    EXPECT_NEAR(shared.totals.energy, alone.totals.energy, 1e-8);
    for (std::size_t i = 0; i < alone.forces.size(); ++i) {
      const Vec3 difference = minus(shared.forces[i], alone.forces[i]);
      ASSERT_LT(std::sqrt(dot(difference, difference)), 1e-9);
      ASSERT_NEAR(shared.potentials[i], alone.potentials[i], 1e-9);
    }
  }
}

TEST(KeptPlan, FollowsAChangeOfBoundary)
{
  ArraySolver solver;
  Arrays arrays = random_arrays(5, 30, {9, 10, 2, 11, -3, 4}, 0);
  for (const Cell &cell : {arrays.cell, Cell{9, 10, 2}, Cell{9}, Cell{}, Cell{9}, arrays.cell}) {
    arrays.cell = cell;
    expect_accurate(arrays, solved_by(solver, arrays));
  }
}

TEST(KeptPlan, FollowsAClusterThatEvaporates)
{
  ArraySolver solver;
  Arrays arrays = random_arrays(6, 1500, {}, 25);
  for (int frame = 0; frame <= 30; ++frame) {
    for (int n = 0; n < 2 * frame; ++n) {
      Site &site = arrays.sites[n];
      site = {1.2 * site.x, 1.2 * site.y, 1.2 * site.z, site.q};
    }
    const Answer found = solved_by(solver, arrays);
    if (frame % 10 == 0) expect_accurate(arrays, found);
  }
}

TEST(Arrays, AreRefusedWithTheCause)
{
  const auto expect_refusal = [](const char *cause, const auto &spoil) {
    Arrays arrays = random_arrays(9, 20, {10, 11, 0}, 8);
    spoil(arrays);
    EXPECT_THAT(refusal_of(arrays), testing::HasSubstr(cause));
  };
  expect_refusal("position of atom 4 is not finite", [](Arrays &a) { a.sites[4].y = NAN; });
  expect_refusal("charge of atom 4 is not finite", [](Arrays &a) { a.sites[4].q = INFINITY; });
  expect_refusal("target 0 is not finite", [](Arrays &a) { a.targets = {{0, 0, NAN}}; });
  expect_refusal("atoms 2 and 7 coincide", [](Arrays &a) { a.sites[7] = a.sites[2]; });
  expect_refusal("atoms 2 and 7 coincide", [](Arrays &a) { (a.sites[7] = a.sites[2]).x += 300; });
  expect_refusal("target 0 coincides with atom 1", [](Arrays &a) {
    a.targets = {{a.sites[1].x, a.sites[1].y - 11, a.sites[1].z}};
  });
  expect_refusal("flat", [](Arrays &a) { a.cell = {10, 1e-13, 5}; });
  expect_refusal("need a slab", [](Arrays &a) { a.cell = {10}, a.lower = {-9, METAL}; });
  expect_refusal("positive", [](Arrays &a) { a.accuracy = 0; });
  expect_refusal("lost in rounding", [](Arrays &a) { a.accuracy = 1e-25; });
  expect_refusal("does not name two", [](Arrays &a) { a.excluded = {{3, 20}}; });
  expect_refusal("beyond a wall", [](Arrays &a) { a.lower = {0, METAL}; });
  expect_refusal("two metal walls", [](Arrays &a) { a.voltage = 1; });
  expect_refusal("permittivity", [](Arrays &a) { a.lower = {-9, -1}; });
  expect_refusal("memory", [](Arrays &a) { a.sites[0].z = 9e10; });
}

TEST(KeptPlan, OutlivesARefusal)
{
  const Arrays good = random_arrays(10, 20, {10, 11, 0}, 8);
  Arrays bad = good;
  bad.sites[7] = bad.sites[2];
  ArraySolver solver;
  solved_by(solver, good);
  EXPECT_THROW(solved_by(solver, bad), Refusal);
  expect_accurate(good, solved_by(solver, good));
}

}  // namespace
}  // namespace sog2d::test
