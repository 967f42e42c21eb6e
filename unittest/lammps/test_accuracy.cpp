// The measured force error is at most the request, and not far below it.

#include <cmath>

#include "harness/cases.h"

namespace sog2d::test {
namespace {

struct Shape : Named {
  System system;
  double cutoff = CUTOFF;
};

System droplet()
{
  System system = ions({12, 12}, 12, 60).shifted_by({-5, 30, 0}).with_box(-40, 60);
  system.cell = {70, 60};
  return system;
}

System two_sheets()
{
  System system{{18, 18}};
  add_sheet(system, 5, 0, 1, CATION);
  add_sheet(system, 5, 25, -1, ANION);
  return system;
}

System macro_ion()
{
  System system = ions({40, 40}, 30, 40, 5);
  for (Site &site : system.sites) site.q = -1;
  return system.add({20, 20, 15, 40});
}

System lone_ions(const Vec3 &offset)
{
  System system{{60, 60}};
  return system.add({1, 2, 3, 1}).add({1 + offset[0], 2 + offset[1], 3 + offset[2], -1});
}

std::vector<Shape> shapes()
{
  return {
      {{"Slab"}, salt()},
      {{"Water"}, salt_water()},
      {{"ThinFilm"}, ions({40, 36}, 0.3, 100)},
      {{"Column"}, ions({9, 9}, 80, 80)},
      {{"Ribbon"}, ions({70, 6}, 8, 60)},
      {{"SmallerThanTheCutoff"}, ions({5, 4}, 6, 6)},
      {{"Dilute"}, ions({200, 180}, 40, 60), 30},
      {{"ShortCutoff"}, salt(), 5},
      {{"Droplet"}, droplet()},
      {{"TwoSheets"}, two_sheets()},
      {{"MacroIon"}, macro_ion(), 10},
      {{"LoneIonsClose"}, lone_ions({1.5, 1, 2}), 10},
      {{"LoneIonsJustPastTheCutoff"}, lone_ions({6.1, 0, 8}), 10},
      {{"LoneIonsFarApart"}, lone_ions({25, 20, 40}), 10},
      {{"Crystal"}, rock_salt(6, 3, 2.82)},
      {{"CrystalWithAShellAtTheCutoff"}, rock_salt(4, 5, 2.67)},
  };
}

std::vector<double> requests(const std::string &splitting)
{
  if (splitting == "long") return {1e-2, 1e-4, 1e-6};
  return {1e-2, 1e-4, 1e-7, 1e-11};
}

using Accuracy = RowAndSplittingTest<Shape>;

TEST_P(Accuracy, MeetsTheRequest)
{
  const auto &[shape, splitting] = GetParam();
  Simulation simulation(shape.system, coulomb(splitting, 1e-2, shape.cutoff));
  const State exact = exact_forces_and_energies(simulation.measure());
  for (const double accuracy : requests(splitting)) {
    SCOPED_TRACE(accuracy);
    expect_close(simulation.measure(sog2d_style(accuracy) + "run 0"), exact, accuracy);
    EXPECT_LE(number_after(simulation.log(), "estimated relative force accuracy ="), accuracy);
  }
}

RUN_ON_ROWS_AND_SPLITTINGS(Accuracy, shapes());

TEST(AccuracyLimit, ReachesTheTightestRequest)
{
  expect_exact(evaluate(salt(), coulomb("sog", 1e-13)), 1e-13);
}

using Request = SplittingTest;

TEST_P(Request, IsNotOvershotOnDenseUniformSystems)
{
  const std::string &splitting = GetParam();
  for (const System &system : {ions({16, 16}, 16, 400, 1), ions({36, 36}, 3, 400, 1)}) {
    Simulation simulation(system, coulomb(splitting, 1e-4));
    const State exact = exact_forces_and_energies(simulation.measure());
    for (int digits = 4; digits <= (splitting == "sog" ? 12 : 6); ++digits) {
      const double accuracy = std::pow(10.0, -digits);
      const double error = force_error(simulation.measure(sog2d_style(accuracy) + "run 0"), exact);
      EXPECT_LE(error, accuracy) << "width " << system.cell.lx;
      EXPECT_GE(error, accuracy / 10) << "width " << system.cell.lx;
    }
  }
}

TEST_P(Request, CanBeGivenAsAForce)
{
  const State state = evaluate(
      salt(), coulomb(GetParam(), 1e-2) + "kspace_modify force " + text(1e-5 * COULOMB_CONSTANT));
  const double error = force_error(state, exact_forces_and_energies(state));
  EXPECT_LE(error, 1e-5);
  EXPECT_GE(error, 1e-7);
}

TEST_P(Request, GetsTheSamePlanEveryTime)
{
  Simulation first(salt_water(), coulomb(GetParam()));
  const State state = first.measure();
  const std::string plan = logged_plan(first.log());
  EXPECT_TRUE(mentions(plan, {"mid range", "long range", "predicted", "estimated"}));

  Simulation second(salt_water(), coulomb(GetParam()));
  EXPECT_EQ(second.measure().forces, state.forces);
  EXPECT_EQ(logged_plan(second.log()), plan);
}

TEST_P(Request, LogsItsSplitting)
{
  const Simulation simulation(salt(), coulomb(GetParam()) + "run 0");
  EXPECT_TRUE(
      mentions(logged_plan(simulation.log()), {GetParam() == "sog" ? "u-series" : "Ewald"}));
}

RUN_ON_BOTH_SPLITTINGS(Request);

}  // namespace
}  // namespace sog2d::test
