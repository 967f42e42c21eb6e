// The accuracy holds while the box, the charges and the atoms change.

#include "harness/cases.h"

namespace sog2d::test {
namespace {

const std::string NEW_PLAN = "SOG2D: new plan at step";

enum class Plan { KEPT, RENEWED, EITHER };

struct Change : Named {
  std::string script;
  std::string progress;  // a formula that is true once the change has happened
  Plan plan = Plan::EITHER;
  System system = salt();
};

std::vector<Change> box_changes()
{
  const System tilted = ions({16, 14, 5}, 12, 40);
  const std::string flying = "set atom 1 vz 2\nset atom 2 vz -0.5\nfix move all nve/noforce";
  return {
      {{"Stretch"}, "fix change all deform 1 x scale 2.5 y scale 1.7", "lx>39", Plan::RENEWED},
      {{"Squeeze"}, "fix change all deform 1 x scale 0.5 y scale 0.6", "lx<8.1"},
      {{"StretchInZ"}, "fix change all deform 1 z scale 4", "lz>50", Plan::RENEWED},
      {{"ShearWithAFlip"}, "fix change all deform 1 xy final 14", "xy<0", Plan::EITHER, tilted},
      {{"SlightStretch"}, "fix change all deform 1 x scale 1.002", "lx>16.03", Plan::KEPT},
      {{"NoseHoover"},
       "velocity all create 300 1 loop geom\n"
       "fix change all npt temp 300 300 100 x 2e4 2e4 500 y 2e4 2e4 500",
       "lx<15.9"},
      {{"NoseHooverWithTilt"},
       "velocity all create 300 1 loop geom\n"
       "fix change all npt temp 300 300 100 x 2e4 2e4 500 y 2e4 2e4 500 xy 9e3 9e3 500",
       "lx<15.9",
       Plan::EITHER,
       tilted},
      {{"Berendsen"},
       "fix move all nve\nfix change all press/berendsen x 0 0 100 y 0 0 100 modulus 1e5",
       "lx<15.9"},
      {{"Evaporation"}, flying, "z[1]>80", Plan::RENEWED, salt().with_box(-50, 120)},
      {{"ShrinkWrappedEvaporation"}, flying, "lz>80", Plan::RENEWED, salt().with_boundary("p p s")},
      {{"FilmThatThickens"},
       "velocity all create 3e9 1 loop geom\nfix move all nve/noforce",
       "bound(all,zmax)>2",
       Plan::EITHER,
       ions({20, 20}, 0, 30).with_box(-20, 20)},
      {{"DriftingFilm"},
       "fix move all move linear 0.7 -0.3 1.5",
       "z[1]>55",
       Plan::EITHER,
       salt().with_box(-5, 90)},
  };
}

std::vector<Change> charge_changes()
{
  const std::string adapt = "\nfix change cations adapt 1 atom charge v_q";
  const std::string inside = "region inside block 0 16 0 14 1 11\n";
  return {
      {{"GrowingCharges"},
       "variable q equal 0.1+step/20" + adapt,
       "q[1]>2",
       Plan::RENEWED,
       faint_salt()},
      {{"SlightlyGrowingCharges"}, "variable q equal 1+step/1e4" + adapt, "q[1]>1", Plan::KEPT},
      {{"ChargesFromNothing"},
       "variable q equal step/40" + adapt,
       "q[1]>0.9",
       Plan::RENEWED,
       salt().with_charges_times(0)},
      {{"Deposit"},
       "region above block 0 16 0 14 30 50\nmolecule ion \"" SOG2D_FIXTURES "/cation.molecule\"\n"
       "fix change all deposit 4 0 8 7 region above near 2 mol ion",
       "atoms==44",
       Plan::RENEWED,
       salt().with_box(-1, 60)},
      {{"Evaporate"}, inside + "fix change all evaporate 8 3 inside 7", "atoms<30"},
      {{"GrandCanonical"},
       inside + "fix change all gcmc 8 6 0 1 7 300 300 0 region inside charge 1 full_energy "
                "overlap_cutoff 2\ncompute_modify thermo_temp dynamic/dof yes",
       "atoms>40"},
      {{"AtomSwap"}, "fix change all atom/swap 8 3 7 1e6 types 1 2 ke no", "f_change[2]>0"},
  };
}

using ChangingSystem = RowAndSplittingTest<Change>;

TEST_P(ChangingSystem, KeepsTheAccuracyThroughoutARun)
{
  const auto &[change, splitting] = GetParam();
  Simulation simulation(change.system, coulomb(splitting) + change.script);
  const std::vector<State> states = simulation.watch("run 40", 5);
  const int new_plans = count_lines_with(simulation.log(), NEW_PLAN);
  EXPECT_EQ(count_lines_with(simulation.log(), "SOG2D initialization"), 1);
  EXPECT_EQ(simulation.value(change.progress), 1) << change.progress;

  EXPECT_EQ(states.size(), 9);
  for (const State &state : states) expect_exact(state, ACCURACY);
  EXPECT_GE(new_plans, change.plan == Plan::RENEWED ? 1 : 0);
  EXPECT_LE(new_plans, change.plan == Plan::KEPT ? 0 : 20) << "plans leave no room to grow";
  expect_exact(simulation.measure(), ACCURACY);
}

std::vector<Change> changes()
{
  std::vector<Change> all = box_changes();
  for (const Change &change : charge_changes()) all.push_back(change);
  return all;
}

RUN_ON_ROWS_AND_SPLITTINGS(ChangingSystem, changes());

using Changes = SplittingTest;

TEST_P(Changes, BetweenRunsAreFollowed)
{
  Simulation simulation(salt(), coulomb(GetParam()) + "run 0");
  for (const std::string command :
       {"change_box all x scale 2 y scale 0.8 remap", "set type 1 charge 3",
        "change_box all z final -200 200", "create_atoms 2 single 3 3 150\nset atom 41 charge -2",
        "change_box all triclinic xy final 6 remap", "displace_atoms all move 3 4 -100",
        "change_box all boundary p p s", "replicate 1 2 1", "dielectric 3",
        "delete_atoms group cations", "pair_style lj/cut/coul/${splitting} 6"}) {
    SCOPED_TRACE(command);
    const std::string splitting = "variable splitting string " + GetParam() + "\n";
    expect_exact(simulation.measure(splitting + command + "\nrun 0"), ACCURACY);
  }
}

TEST_P(Changes, NoneMeansNoNewPlan)
{
  Simulation simulation(salt(), coulomb(GetParam()) + "run 0");
  EXPECT_NE(logged_plan(simulation.log()), "");
  const std::string log = simulation.run("run 0\nwrite_restart same.restart\nrun 5\nrun 0");
  EXPECT_EQ(logged_plan(log), "");
  EXPECT_EQ(lines_with(log, NEW_PLAN), "");
}

// Like charges crowd together, while the box, the charges and their extent in z stay as they were.
State after_crowding(const std::string &styles)
{
  Simulation simulation(MPI_COMM_SELF);  // so many steps are slow when ranks share a core
  simulation.load(ions({60, 60}, 3, 40, 6));
  simulation.run(styles + R"(
      set type 2 charge 1
      variable inward_x atom (step<=20)*(30-x)/10
      variable inward_y atom (step<=20)*(30-y)/10
      fix move all move variable NULL NULL NULL v_inward_x v_inward_y NULL)");
  State state = simulation.measure("run 1005");
  EXPECT_TRUE(mentions(lines_with(simulation.log(), NEW_PLAN), {"measured"}));
  EXPECT_LT(simulation.value("bound(all,xmax)-bound(all,xmin)"), 15);
  return state;
}

TEST_P(Changes, ThatOnlyAMeasurementShowsAreCaughtWithinAThousandSteps)
{
  expect_exact(after_crowding(coulomb(GetParam(), 1e-3) + GIVEN_CUTOFF), 1e-3);
}

TEST(Crowding, InsideALongCutoffIsCaughtToo)
{
  // The constant that keeps the energy one function may carry this much of the old plan's error.
  constexpr double ALLOWANCE_IN_RUN = 12;
  const State state = after_crowding(coulomb("sog", 1e-3));
  const State exact = exact_forces_and_energies(state);
  EXPECT_LE(force_error(state, exact), 1e-3);
  EXPECT_NEAR(state.energy.value(), exact.energy.value(), ALLOWANCE_IN_RUN * 1e-3 * 40);
}

TEST_P(Changes, CanStartFromAnEmptyBox)
{
  Simulation simulation(salt(), coulomb(GetParam()) + "delete_atoms group all\nrun 2");
  EXPECT_EQ(simulation.value("pe"), 0);
  expect_exact(simulation.measure(R"(
      create_atoms 1 single 1 2 3
      create_atoms 1 single 9 4 11
      set type 1 charge 1
      run 0)"),
               ACCURACY);
}

// The pair style computes before the kspace style, and both must use the same splitting.
TEST_P(Changes, LeaveEnergyAndVirialRightInTheVeryStepOfANewPlan)
{
  Simulation simulation(faint_salt(), coulomb(GetParam()) + R"(
      variable q equal 0.1+1.9*(step>=3)
      fix change cations adapt 1 atom charge v_q)");
  expect_exact(simulation.measure("run 3"), ACCURACY);
  EXPECT_EQ(count_lines_with(simulation.log(), NEW_PLAN), 1);
}

TEST_P(Changes, UnderABarostatLeaveTheVirialRight)
{
  Simulation simulation(charged_salt(), coulomb(GetParam()) + R"(
      velocity all create 300 1 loop geom
      fix change all npt temp 300 300 100 x 2e4 2e4 500 y 0 0 500)");
  const State state = simulation.measure("run 40");
  EXPECT_LT(state.cell.lx, 15.9);
  expect_exact(state, ACCURACY);
}

TEST_P(Changes, OfTheKspaceScaleActOnTheFarFieldAlone)
{
  Simulation simulation(charged_salt(), coulomb(GetParam()) + R"(
      kspace_modify precision double
      variable scale equal step/2
      fix change all adapt 1 kspace v_scale)");
  const State near = simulation.measure();
  const State half = simulation.measure("run 1");
  const State whole = simulation.measure("run 1");
  expect_exact(whole, ACCURACY);
  EXPECT_NEAR(near.energy.value() * COULOMB_CONSTANT, simulation.value("ecoul"), 1e-8);
  const auto expect_midway = [&](auto get) {
    EXPECT_NEAR(get(half), (get(near) + get(whole)) / 2, 1e-11);
  };
  expect_midway([](const State &state) { return state.energy.value(); });
  expect_midway([](const State &state) { return state.forces[3][2]; });
  expect_midway([](const State &state) { return state.virial.value()[0]; });
  expect_midway([](const State &state) { return state.atom_energies[3]; });
  expect_midway([](const State &state) { return state.atom_virials[3][2]; });
}

TEST_P(Changes, TriedByComputeFepGiveTheExactEnergyDifference)
{
  for (const double added : {0.01, 4.0}) {
    SCOPED_TRACE(added);
    Simulation simulation(salt(), coulomb(GetParam()) + "variable added equal " + text(added) + R"(
        compute fep all fep 300 atom charge 1 v_added
        fix record all ave/time 1 1 1 c_fep[1])");
    const State state = simulation.measure("run 2");
    expect_exact(state, ACCURACY);
    State perturbed = state;
    for (Site &site : perturbed.sites) site.q += site.q > 0 ? added : 0;
    EXPECT_NEAR(simulation.value("f_record") / COULOMB_CONSTANT,
                exact_forces_and_energies(perturbed).energy.value() -
                    exact_forces_and_energies(state).energy.value(),
                2 * ENERGY_ALLOWANCE * ACCURACY * 40);
  }
}

RUN_ON_BOTH_SPLITTINGS(Changes);

}  // namespace
}  // namespace sog2d::test
