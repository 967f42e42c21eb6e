// Ways to compute forces other than a plain run.

#include "harness/cases.h"

namespace sog2d::test {
namespace {

const std::string DYNAMICS = "mass * 40\nvelocity all create 300 3 loop geom\nfix move all nve\n";

using RunMode = SplittingTest;

TEST_P(RunMode, MinimizeEndsWhereTheTrueForcesVanish)
{
  System crystal = rock_salt(4, 2, 2.4).with_box(-5, 8);
  crystal.sites[5].z -= 0.3;
  crystal.sites[20].x += 0.2;
  for (const std::string style : {"cg", "fire"}) {
    SCOPED_TRACE(style);
    Simulation simulation(crystal, force_field(GetParam()) + sog2d_style() + "mass * 40\n" +
                                       "pair_coeff 1 2 0.1 3.1\nmin_style " + style);
    State relaxed = simulation.measure("minimize 0 1e-3 500 1000");
    const State ewald = simulation.measure(force_field("long") + "pair_coeff 1 2 0.1 3.1\n" +
                                           converged_ewald(crystal) + "run 0");
    relaxed.forces.assign(relaxed.forces.size(), {});
    EXPECT_LE(force_error(ewald, relaxed), 3 * ACCURACY);
  }
}

TEST_P(RunMode, RerunFollowsTheFramesOfADump)
{
  Simulation simulation(salt(), coulomb(GetParam()) + R"(
      write_dump all custom frames.dump id x y z q modify format float %.17g
      change_box all x scale 1.8 z scale 3 remap
      set type 2 charge -1.5
      reset_timestep 10
      write_dump all custom frames.dump id x y z q modify format float %.17g append yes
      run 0)");
  for (const int frame : {0, 10}) {
    const State state =
        simulation.measure("thermo 1\nrerun frames.dump last " + text(frame) + " dump x y z q");
    EXPECT_NEAR(state.cell.lx, frame == 0 ? 16 : 28.8, 1e-9);
    expect_exact(state, ACCURACY);
  }
}

TEST(Rerun, TakesANewSplittingForADenserFrame)
{
  Simulation simulation(ions({16, 14}, 12, 40), coulomb("sog") + R"(
      write_dump all custom dense.dump id x y z modify format float %.17g
      change_box all x scale 6 y scale 6 z scale 6 remap)");
  expect_exact(simulation.measure("thermo 1\nrerun dense.dump dump x y z"), ACCURACY);
  EXPECT_EQ(warnings(simulation.log()), "");
}

TEST_P(RunMode, RespaFollowsTheTrajectoryOfEwald)
{
  const System system = salt_water().with_box(-4, 12);
  for (const char *levels : {"2 2 bond 1 pair 2 kspace 2", "2 2 inner 1 3 4 outer 2",
                             "3 2 2 inner 1 2 3 middle 2 4 5 outer 3"}) {
    SCOPED_TRACE(levels);
    const std::string respa = DYNAMICS + "timestep 0.5\nrun_style respa " + levels + "\nrun 2";
    Simulation ours(system, force_field(GetParam()) + sog2d_style(ACCURACY / 2));
    Simulation stock(system, force_field("long") + converged_ewald(system));
    expect_close(ours.measure(respa), without_virials(stock.measure(respa)), ACCURACY);
  }
}

TEST_P(RunMode, RespaWithInnerLevelsGivesTheExactVirial)
{
  expect_exact(
      evaluate(salt_water(), coulomb(GetParam()) + "run_style respa 2 2 inner 1 3 4 outer 2"),
      ACCURACY);
}

TEST_P(RunMode, RespaTakesTheFarFieldOnALevelOfItsOwn)
{
  Simulation simulation(salt(), coulomb(GetParam()) + R"(
      fix move all nve
      run_style respa 2 3 pair 1 kspace 2)");
  const State state = simulation.measure("run 4");
  EXPECT_NEAR(state.energy.value(), exact_forces_and_energies(state).energy.value(),
              ENERGY_ALLOWANCE * ACCURACY * 40);
}

TEST_P(RunMode, RunsWithoutSetupContinueTheTrajectory)
{
  const std::string script = force_field(GetParam()) + sog2d_style() + DYNAMICS;
  Simulation whole(salt().with_box(-4, 16), script);
  Simulation pieces(salt().with_box(-4, 16), script);
  pieces.measure("run 7");
  expect_close(pieces.measure("run 13 pre no post no"), whole.measure("run 20"), 1e-11);
}

TEST_P(RunMode, RunsWithoutSetupNoticeNewCharges)
{
  // Ghost atoms get their charges with new neighbour lists.
  Simulation simulation(faint_salt(), coulomb(GetParam()) + "neigh_modify check no");
  simulation.measure();
  const State first = simulation.measure("set type 1 charge 2\nrun 1 pre no");
  // A stock pair style has done its part of that step before the kspace style can see the change.
  if (GetParam() == "long") {
    EXPECT_TRUE(mentions(warnings(simulation.log()), {"accuracy", "g_ewald"}));
  } else {
    expect_exact(first, ACCURACY);
  }
  expect_exact(simulation.measure("run 1 pre no"), ACCURACY);
}

TEST_P(RunMode, ShakeKeepsWaterOnTheTrajectoryOfEwald)
{
  const System system = salt_water().with_box(-4, 12);
  const std::string shake = DYNAMICS + "fix rigid all shake 1e-12 50 0 b 1 a 1\ntimestep 0.5\n";
  Simulation ours(system, force_field(GetParam()) + sog2d_style(ACCURACY / 2) + shake);
  Simulation stock(system, force_field("long") + converged_ewald(system) + shake);
  EXPECT_LE(force_error(ours.measure("run 4"), stock.measure("run 4")), ACCURACY);
}

RUN_ON_BOTH_SPLITTINGS(RunMode);

}  // namespace
}  // namespace sog2d::test
