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
      set type 2 charge -5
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

TEST_P(RunMode, RespaFollowsTheTrajectoryOfEwald)
{
  const System system = salt().with_box(-4, 16);
  const std::string respa = DYNAMICS + "run_style respa 2 2 bond 1 pair 2 kspace 2\n";
  Simulation ours(system, force_field(GetParam()) + sog2d_style(ACCURACY / 2) + respa);
  Simulation stock(system, force_field("long") + converged_ewald(system) + respa);
  expect_close(ours.measure("run 4"), without_virials(stock.measure("run 4")), ACCURACY);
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
  Simulation simulation(salt(), coulomb(GetParam()) + "neigh_modify check no");
  simulation.measure();
  expect_exact(simulation.measure("set type 1 charge 12\nrun 1 pre no"), ACCURACY);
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
