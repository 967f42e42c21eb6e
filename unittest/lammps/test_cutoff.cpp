// The plan has a cutoff of its own, and nothing else moves with it.

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "harness/capacitor.h"
#include "harness/cases.h"

namespace sog2d::test {
namespace {

constexpr double NEEDLESSLY_LONG = 24;
constexpr double NEEDLESSLY_SHORT = 3;

double planned_cutoff(const std::string &log)
{
  return number_after(logged_plan(log), ", cutoff");
}

System dilute_salt()
{
  return ions({120, 110}, 60, 60, 6);
}

/// Too long a cutoff for a dense system, or too short a one for a dilute system.
struct Misfit : Named {
  System system;
  double given = NEEDLESSLY_LONG;
  std::string preamble{};

  [[nodiscard]] bool is_mended_by(double planned) const
  {
    return given == NEEDLESSLY_LONG ? planned < 0.8 * given : planned > 2 * given;
  }
};

std::vector<Misfit> misfits()
{
  return {
      {{"DenseSlab"}, salt()},
      {{"DenseBulk"}, salt().with_boundary("p p p").with_tilts(3, -2, 1)},
      {{"DenseWithNewtonOff"}, salt(), NEEDLESSLY_LONG, "newton off"},
      {{"Molecules"}, salt_water()},
      {{"DiluteSlab"}, dilute_salt(), NEEDLESSLY_SHORT},
      {{"DiluteBulk"}, dilute_salt().with_boundary("p p p"), NEEDLESSLY_SHORT},
      {{"DiluteWire"}, dilute_salt().opened_to("p f f"), NEEDLESSLY_SHORT},
      {{"DiluteOnTiles"}, dilute_salt(), NEEDLESSLY_SHORT, "comm_style tiled"},
  };
}

using Cutoff = testing::TestWithParam<Misfit>;

TEST_P(Cutoff, IsMendedAndTheResultsAreExact)
{
  const Misfit &misfit = GetParam();
  Simulation simulation;
  simulation.load(misfit.system, misfit.preamble);
  const State state = simulation.measure(coulomb("sog", ACCURACY, misfit.given) + R"(
      fix drift cations move linear 0.1 -0.1 0
      run 7)");
  EXPECT_PRED1([&](double planned) { return misfit.is_mended_by(planned); },
               planned_cutoff(simulation.log()));
  if (is_first_rank()) expect_exact(state, ACCURACY);
}

RUN_ON_ROWS(Cutoff, misfits());

TEST(PlannedCutoff, LeavesTheShortRangeTermItsOwn)
{
  const std::string term = " 14\npair_modify shift yes\npair_coeff * * 0 1\npair_coeff 1 1 0.1 3\n";
  for (const System &system : {ions({16, 14}, 12, 150, 2), ions({200, 200}, 20, 100)}) {
    const State alone = evaluate(system, "pair_style lj/cut" + term);
    Simulation simulation(system, "pair_style lj/cut/coul/sog" + term + sog2d_style());
    const State both = simulation.measure();
    EXPECT_GT(std::abs(planned_cutoff(simulation.log()) - 14), 2);
    State expected = exact_forces_and_energies(both);
    expected.energy = expected.energy.value() + alone.energy.value();
    for (std::size_t i = 0; i < both.sites.size(); ++i) {
      expected.atom_energies[i] += alone.atom_energies[i];
      for (int c = 0; c < 3; ++c) expected.forces[i][c] += alone.forces[i][c];
    }
    expect_close(both, expected, ACCURACY);
  }
}

TEST(PlannedCutoff, LeavesBondedPairsTheirFactorsUpToTheGivenOne)
{
  constexpr double BOND = 20;
  System system = salt_water();  // for its type of bond
  system.cell.lx = system.cell.ly = 44;
  const System crowd = ions({44, 44}, 10, 1400, 2).shifted_by({0, 0, 16});
  for (const Site &ion : crowd.sites) system.add(ion);
  system.add({2, 3, 28, 1}).add({2 + BOND, 3, 28, -1});
  const std::string styles =
      coulomb("sog", ACCURACY, NEEDLESSLY_LONG) + "special_bonds coul 0.25 0 0\n";
  const State apart = evaluate(system, styles);
  Simulation simulation(system, styles + "create_bonds single/bond 1 1501 1502");
  const State bonded = simulation.measure();
  EXPECT_LT(planned_cutoff(simulation.log()), BOND / 2);
  EXPECT_NEAR(bonded.energy.value() - apart.energy.value(), 0.75 / BOND, 10 * ACCURACY);
  EXPECT_NEAR(bonded.forces.back()[0] - apart.forces.back()[0], 0.75 / square(BOND), ACCURACY);
}

TEST(PlannedCutoff, ServesFourSiteWater)
{
  for (const double given : {NEEDLESSLY_SHORT, NEEDLESSLY_LONG}) {
    Simulation simulation(salt_water(), "pair_style lj/cut/tip4p/sog 3 4 1 1 " + text(OM_LENGTH) +
                                            " " + text(given) + "\npair_coeff * * 0 1\n" +
                                            "kspace_style sog2d/tip4p " + text(ACCURACY));
    const State state = simulation.measure();
    EXPECT_GT(std::abs(std::log(planned_cutoff(simulation.log()) / given)), 0.2) << given;
    if (is_first_rank())
      expect_close(state, shared_among_atoms(exact_results(with_m_sites(state))), ACCURACY);
  }
}

TEST(PlannedCutoff, LeavesElectrodesTheirOverlap)
{
  // Gaussians so wide that they still overlap beyond the planned cutoff.
  const std::string wide = GROUPS + "variable eta equal 0.25\n" + CONP + "symm on\n" +
                           "fix_modify plates tf 3 1 20\nfix_modify plates tf 4 1 20";
  System system = capacitor(0);
  const System crowd = ions(system.cell, GAP - 4, 300, 1.2).shifted_by({0, 0, 2});
  for (const Site &ion : crowd.sites) system.add({ion.x, ion.y, ion.z, 0.1 * ion.q});
  const State expected = evaluate(system, stock() + pair_style("long", "coul/long 24") +
                                              "pair_coeff * *\nneigh_modify one 10000\n" + wide);
  Simulation simulation(system, coulomb("sog", ACCURACY, NEEDLESSLY_LONG) + SUFFIX + wide);
  const State state = simulation.measure();
  EXPECT_LT(planned_cutoff(simulation.log()), 10);
  EXPECT_LT(largest_charge_difference(state, expected), ACCURACY);
}

TEST(PlannedCutoff, SolvesAVastBoxWithTwoIons)
{
  constexpr double DISTANCE = 5;
  System pair{{1e5, 1e5}};
  pair.add({1, 1, 1, 1}).add({1 + DISTANCE, 1, 1, -1}).with_box(0, 1e5).with_boundary("p p p");
  const State state = evaluate(pair, coulomb("sog") + "atom_modify sort 0 0");
  EXPECT_NEAR(state.energy.value(), -1 / DISTANCE, ACCURACY);
  EXPECT_NEAR(state.forces[0][0], 1 / square(DISTANCE), ACCURACY);
}

struct Pin : Named {
  std::string script;
};

std::vector<Pin> pins()
{
  const std::string scale = "variable half equal 0.5\nfix scale all adapt 1 ";
  return {
      {{"Keyword"}, GIVEN_CUTOFF},
      {{"Mesh"}, "kspace_modify mesh 12 12 32"},
      {{"Order"}, "kspace_modify order 10"},
      {{"StockStyle"}, coulomb("long", ACCURACY, NEEDLESSLY_LONG)},
      {{"ScaledStyle"}, "pair_style hybrid/scaled 0.5 coul/sog 24\npair_coeff * * coul/sog"},
      {{"ScaledPairs"},
       "pair_style coul/sog 24\npair_coeff * *\n" + scale + "pair coul/sog scale 1 2 v_half"},
      {{"ScaledFarField"}, scale + "kspace v_half"},
      {{"NoFarField"}, "kspace_modify compute no"},
      {{"NoNearField"}, "pair_modify compute no"},
      {{"Substeps"}, "run_style respa 2 2"},
      {{"NearFieldOfGroups"}, "compute reader cations group/group all"},
      {{"NearFieldOfAtoms"}, "compute reader all pe/atom pair"},
      {{"NearFieldOfPairs"}, "compute reader all pair/local eng"},
  };
}

using GivenCutoff = testing::TestWithParam<Pin>;

TEST_P(GivenCutoff, IsKeptFromTheStartAndRestoredLater)
{
  for (const std::string before : {"", "run 0\n"}) {
    Simulation simulation(salt(), coulomb("sog", ACCURACY, NEEDLESSLY_LONG) + before);
    EXPECT_EQ(planned_cutoff(simulation.run(GetParam().script + "\nrun 0")), NEEDLESSLY_LONG);
  }
}

RUN_ON_ROWS(GivenCutoff, pins());

TEST(PlannedCutoff, IsNotTheRangeOfWhatTakesItsRangeFromThePairStyle)
{
  Simulation simulation(dilute_salt(), coulomb("sog", ACCURACY, NEEDLESSLY_SHORT) + R"(
      compute rdf all rdf 1
      variable centre equal c_rdf[1][1]
      thermo_style custom v_centre)");
  EXPECT_GT(planned_cutoff(simulation.run("run 0")), 2 * NEEDLESSLY_SHORT);
  EXPECT_DOUBLE_EQ(simulation.value("v_centre"), NEEDLESSLY_SHORT / 2);
}

const std::string SKIN = "neighbor 1 bin\n";
const std::string DILUTE = coulomb("sog", ACCURACY, NEEDLESSLY_SHORT) + SKIN;

double reach(Simulation &simulation)
{
  return number_after(simulation.run("run 0\ninfo communication out log"),
                      "Communication cutoff =");
}

TEST(Ghosts, EndWithinAPeriodWithTiles)
{
  const std::string tiles = "comm_style tiled\n";
  for (const std::string &script :
       {tiles, "run 0\n" + tiles, "run 0\n" + tiles + "balance 0.5 rcb\n",
        "run 0\n" + tiles + "write_data tiles.data\n"}) {
    SCOPED_TRACE(script);
    Simulation simulation(ions({20, 90, 8}, 60, 60), coulomb("sog", 1e-5, 8) + script);
    expect_exact(simulation.measure("run 0"), 1e-5);
  }
}

TEST(Ghosts, LetTheBoxShrinkUnderTiles)
{
  Simulation simulation(ions({100, 100}, 60, 6), coulomb("sog", 1e-5, 8) + "comm_style tiled");
  EXPECT_GT(planned_cutoff(simulation.run("run 0")), 30);
  simulation.run("fix squeeze all deform 1 x scale 0.2 y scale 0.2 remap x\nrun 50\nunfix squeeze");
  expect_exact(simulation.measure("run 0"), 1e-5);
}

TEST(Ghosts, KeepAHeldSplittingWhileTheyFitInATile)
{
  Simulation simulation(ions({30, 400}, 60, 20), coulomb("sog", 1e-5, 8) + R"(
      comm_style tiled
      group pair id 1 2
      neigh_modify exclude group pair pair)");
  const double held = planned_cutoff(simulation.run("run 0"));
  EXPECT_GT(held, 16);
  EXPECT_FALSE(
      mentions(warnings(simulation.run("change_box all x scale 0.8 remap\nrun 0")), {"splitting"}));
  EXPECT_TRUE(
      mentions(warnings(simulation.run("change_box all x scale 0.6 remap\nrun 0")), {"splitting"}));
}

TEST(Ghosts, ReachAsFarAsTheGivenCutoffAndGoBackToItWithTheSolver)
{
  Simulation dense(salt(), coulomb("sog", ACCURACY, NEEDLESSLY_LONG) + SKIN);
  EXPECT_EQ(reach(dense), NEEDLESSLY_LONG + 1);

  Simulation dilute(dilute_salt(), DILUTE);
  EXPECT_GT(reach(dilute), 2 * NEEDLESSLY_SHORT);
  dilute.run("kspace_style none\npair_style zero 2\npair_coeff * *");
  EXPECT_EQ(reach(dilute), 3);
}

TEST(Ghosts, GoBackToTheUsersReachAfterARestart)
{
  const std::string reopen = "read_restart far.restart\n" + sog2d_style() + GIVEN_CUTOFF + SKIN;
  for (const double given : {0.0, 6.5}) {
    Simulation writer(dilute_salt(), DILUTE);
    writer.run("comm_modify cutoff " + text(given) + "\nrun 0\nwrite_restart far.restart");
    Simulation simulation;
    simulation.run(reopen);
    EXPECT_NEAR(reach(simulation), std::max(given, NEEDLESSLY_SHORT + 1), 0.01);
  }
}

TEST(Ghosts, AreNeverTakenAwaySilently)
{
  const std::string start = DILUTE + "neigh_modify check no\nrun 0\ncomm_modify cutoff 5\n";
  for (const std::string next : {"run 2 pre no\n", "write_data dilute.data\nrun 2 pre no\n"}) {
    Simulation simulation(dilute_salt(), coulomb("sog", ACCURACY, NEEDLESSLY_SHORT) + "run 0");
    const double energy = simulation.value("pe");
    simulation.run(start + next);
    EXPECT_NEAR(simulation.value("pe"), energy, ACCURACY * COULOMB_CONSTANT);
  }
  Simulation squeezed(dilute_salt(), "fix squeeze all deform 1 x erate -1e-6 remap x\n" + start);
  EXPECT_TRUE(mentions(squeezed.refusal("run 2 pre no"), {"comm_modify", "pre no"}));
}

TEST(Ghosts, ShrinkWithTheBoxUnlessAComputeCountsOnThem)
{
  const std::string squeeze =
      "fix squeeze all deform 1 x scale 0.07 y scale 0.07 remap x\nrun 200\n";
  const auto reach_after = [&](const std::string &script) {
    Simulation simulation(dilute_salt(), DILUTE + script + squeeze);
    return number_after(simulation.run("info communication out log"), "Communication cutoff =");
  };
  EXPECT_LT(reach_after(""), 25);
  EXPECT_GE(reach_after("compute rdf all rdf 1 cutoff 28\n"), 28);
}

TEST(Energy, StaysOneFunctionWhenTheCutoffChanges)
{
  // The errors of a crystal's atoms add in step, and differ with the splitting.
  constexpr double LOOSE = 1e-4;
  Simulation simulation(rock_salt(6, 4, 2.82).with_box(-5, 20), coulomb("sog", LOOSE, 16));
  EXPECT_LT(planned_cutoff(simulation.run("run 0")), 12);
  const double before = simulation.value("pe");
  EXPECT_EQ(planned_cutoff(simulation.run(GIVEN_CUTOFF + "run 0")), 16);
  EXPECT_NEAR(simulation.value("pe"), before, 1e-6 * LOOSE * std::abs(before));
}

TEST(Energy, OfExcludedPairsKeepsItsCutoffWhileTheSystemThinsOut)
{
  Simulation simulation(ions({40, 40}, 20, 1500, 2), coulomb("sog", 1e-5, 12) + R"(
      group pair id 1 2
      group rest subtract all pair
      neigh_modify exclude group pair pair)");
  const double held = planned_cutoff(simulation.run("run 0"));
  EXPECT_LT(held, 10);
  const std::string log =
      simulation.run("delete_atoms group rest\nchange_box all z scale 3\nrun 0");
  EXPECT_EQ(planned_cutoff(log), held);
  EXPECT_FALSE(mentions(warnings(log), {"splitting"}));
}

TEST(EmptiedBulk, GetsNoLongerCutoff)
{
  Simulation simulation(salt().with_boundary("p p p"),
                        SUFFIX + force_field("long") + "kspace_style pppm 1e-6\nrun 0");
  simulation.run("delete_atoms group all\nkspace_style pppm 1e-6\nrun 0");
  EXPECT_LE(number_after(lines_with(simulation.log(), "splitting:"), "cutoff"), CUTOFF);
}

}  // namespace
}  // namespace sog2d::test
