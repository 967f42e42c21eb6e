// Our electrode fix under LAMMPS's other commands, and where it leaves the work to the stock fix.

#include <cmath>
#include <fstream>
#include <utility>

#include "harness/capacitor.h"
#include "harness/cases.h"

namespace sog2d::test {
namespace {

TEST(OwnFix, GivesOneTrajectoryForAnyThermoInterval)
{
  const auto end_with = [](const std::string &interval) {
    Simulation simulation(capacitor(12),
                          LIQUID + "mass * 30\nfix move ions nve\nthermo " + interval);
    return simulation.measure("run 20");
  };
  EXPECT_EQ(force_error(end_with("1"), end_with("100")), 0);
}

TEST(OwnFix, GoesOnInARunWithoutASetUp)
{
  const auto end_after = [](const std::string &runs) {
    Simulation simulation(capacitor(12), OWN_FIX + "\nfix drift ions move linear 0 0 0.2\n");
    simulation.run("variable q atom q\ncompute q top reduce sum v_q\nthermo_style custom c_q");
    simulation.run(runs);
    return simulation.value("c_q");
  };
  const double unbroken = end_after("run 5");
  EXPECT_NEAR(end_after("run 2\nrun 3 pre no"), unbroken, 5 * ACCURACY);
  EXPECT_NEAR(end_after("run 2\nwrite_restart plates.restart\nrun 3 pre no"), unbroken,
              5 * ACCURACY);
}

TEST(OwnFix, LetsTheSplittingFollowAJumpOfTheCharges)
{
  Simulation simulation(capacitor(12), coulomb("sog") + GROUPS + SUFFIX + R"(
      variable q equal 1+19*(step>=2)
      fix grow cations adapt 1 atom charge v_q
      )" + CONP + "symm on\nthermo_style custom step pe\n");
  EXPECT_FALSE(mentions(simulation.run("run 4"), {"misses the requested accuracy"}));
  const double grown = simulation.value("pe");
  simulation.run(stock() + "suffix off\nunfix plates\n" + CONP + "symm on\nrun 0");
  EXPECT_NEAR(grown, simulation.value("pe"), 400 * ACCURACY * COULOMB_CONSTANT);
}

TEST(OwnFix, GoesOnAfterPairWrite)
{
  const std::string start = SUFFIX + "pair_style coul/long 8\npair_coeff * *\n" + GROUPS +
                            "kspace_style ewald/electrode 1e-6\nkspace_modify slab 3\n" + CONP +
                            "symm on\nrun 1\n";
  const std::string rest = "pair_write 1 2 2 r 2 8 plates.table NEAR 1 -1\nrun 2 pre no";
  EXPECT_NEAR(value_after(capacitor(4), start + rest, "pe"), value_after(capacitor(4), start, "pe"),
              40 * ACCURACY * COULOMB_CONSTANT);
}

TEST(OwnFix, RespondsToEachDisplacementOfADynamicalMatrix)
{
  constexpr double STEP = 1e-3;
  Simulation simulation;
  simulation.load(capacitor(4), "processors * 1 1");
  simulation.run(OWN_FIX + "symm on\nmass * 1\ngroup ion id 1\ndynamical_matrix ion regular " +
                 text(STEP) + " file plates.hessian");
  const auto force_after = [](double shift) {
    System moved = capacitor(4);
    moved.sites[0].z += shift;
    return evaluate(moved, stock() + CONP + "symm on").forces[0][2];
  };
  const double expected = (force_after(-STEP) - force_after(STEP)) / (2 * STEP);
  if (!is_first_rank()) return;
  std::ifstream file("plates.hessian");
  double zz = 0;
  for (int n = 0; n < 9; ++n) ASSERT_TRUE(file >> zz);
  EXPECT_NEAR(zz / COULOMB_CONSTANT, expected, 0.02 * std::abs(expected));
}

// One atom of a plate is out of place, so that the others push it.
const std::string DENTED = LIQUID + R"(
    pair_coeff 3*4 3*4 0.1 3
    group dent id 5
    displace_atoms dent move 0.3 0 0
    )";

TEST(RestingPlates, HaveWholeForcesAfterATimeout)
{
  const double whole = value_after(capacitor(4), DENTED + "run 0", "fx[5]");
  for (const char *run : {"timer timeout 1 every 7\nrun 1000000000",
                          "timer timeout 1 every 7\nshell sleep 1\nrun 1000000000",
                          "run 3\ntimer timeout 1 every 7\nrun 1000000000 pre no"}) {
    SCOPED_TRACE(run);
    Simulation simulation(capacitor(4), DENTED + run);
    EXPECT_TRUE(mentions(simulation.log(), {"time limit"}));
    EXPECT_FALSE(mentions(simulation.log(), {"stopped from outside"}));
    EXPECT_NEAR(simulation.value("fx[5]"), whole, 1e-4);
  }
}

TEST(RestingPlates, HaveWholeForcesForWhateverMayReadThem)
{
  // Each of these passes the force on, in a step without output.
  for (const std::string reader :
       {"variable pull equal fx[5]\nfix pull ions addforce v_pull 0 0\nfix move ions nve\n",
        "compute each all property/atom fx\ncompute pull dent reduce sum c_each\n"
        "variable pull equal c_pull\nfix pull ions addforce v_pull 0 0\nfix move ions nve\n",
        "group both union dent ions\nfix share both aveforce 0 0 0\nfix move ions nve\n"}) {
    SCOPED_TRACE(reader);
    const double expected = value_after(capacitor(4), DENTED + reader + "thermo 1\nrun 5", "vx[1]");
    EXPECT_NEAR(value_after(capacitor(4), DENTED + reader + "run 5", "vx[1]") / expected, 1, 1e-6);
  }
}

TEST(OwnFix, LeavesRespaToTheStockFixUnderTheSuffix)
{
  const std::string respa = "symm on\nrun_style respa 2 2\nrun 0";
  Simulation simulation(capacitor(4), ours("sog") + SUFFIX + CONP + respa);
  EXPECT_TRUE(mentions(simulation.log(), {"stock fix", "rRESPA"}));
  EXPECT_LT(largest_charge_difference(simulation.measure("run_style verlet\nrun 0"),
                                      evaluate(capacitor(4), stock() + CONP + "symm on")),
            10 * ACCURACY);
}

TEST(OwnFix, RunsWhatTheStockFixRunsUnderTheSuffix)
{
  const std::string start = "pair_style coul/long 8\npair_coeff * *\n" + GROUPS + R"(
      group none empty
      kspace_style ewald/electrode 1e-7
      kspace_modify slab 4
      )";
  const std::vector<std::pair<std::string, std::string>> cases{
      {CONP + "couple none 0 algo cg 1e-12 symm on", "has no atoms"},
      {"variable eta equal 0.3\n" + CONP + "symm on", "negative energy"},
      {"pair_style hybrid coul/long 8 lj/cut/coul/long 8\npair_coeff * * coul/long\n"
       "pair_coeff 1 2 lj/cut/coul/long 0.1 3\nsuffix off\n" +
           CONP + "symm on",
       "one Coulomb sub-style"}};
  for (const auto &[fix, words] : cases) {
    SCOPED_TRACE(fix);
    const std::string input = start + fix;
    const State expected = evaluate(capacitor(4), input);
    Simulation simulation(capacitor(4), SUFFIX + input);
    EXPECT_LT(largest_charge_difference(simulation.measure(), expected), 1e-4);
    EXPECT_TRUE(mentions(simulation.log(), {words}));
  }
}

TEST(OwnFix, RefusesRespaByName)
{
  Simulation simulation(capacitor(4), ours("sog") + R"(
      fix plates bottom electrode/conp/sog2d -1 1.979 couple top 1 symm on
      run_style respa 2 2)");
  EXPECT_TRUE(mentions(simulation.refusal("run 0"), {"rRESPA", "run_style verlet"}));
}

TEST(ZeroOfThePotential, GetsANoticeWhereTheChargesDependOnIt)
{
  const auto has_notice = [](int ion_count, const std::string &keywords) {
    const Simulation simulation(capacitor(ion_count),
                                OWN_FIX + keywords + "\nkspace_modify slab 3\nrun 0");
    return count_lines_with(simulation.log(), "zero of the potential") > 0;
  };
  EXPECT_TRUE(has_notice(4, ""));
  EXPECT_TRUE(has_notice(5, "symm on"));
  EXPECT_FALSE(has_notice(4, "symm on"));

  Simulation losing(capacitor(4), OWN_FIX + R"(symm on
      kspace_modify slab 3
      region gap block INF INF INF INF 1 13
      fix loss cations evaporate 1 1 gap 3)");
  EXPECT_EQ(count_lines_with(losing.run("run 2"), "zero of the potential"), 1);
}

TEST(OwnFix, IsTheStockOneInAPeriodicBox)
{
  const System system = capacitor(12).with_boundary("p p p");
  const std::string script =
      "pair_style lj/cut/coul/long 8\npair_coeff * * 0 1\n"
      "kspace_style pppm/electrode 1e-5" +
      GROUPS + CONP + "symm on ffield on\nrun 2";
  const State expected = Simulation(system, script).measure();
  Simulation suffixed(system, SUFFIX + script);
  EXPECT_TRUE(mentions(suffixed.log(), {"the stock fix electrode/conp runs", "ffield"}));
  EXPECT_LE(largest_charge_difference(suffixed.measure(), expected), 1e-12);
}

TEST(OwnFix, WarnsOfElectrodesThatMoveUnderAMatrix)
{
  Simulation simulation(capacitor(4), OWN_FIX + "\nrun 3");
  EXPECT_FALSE(mentions(simulation.log(), {"algo cg"}));
  EXPECT_TRUE(mentions(warnings(simulation.run("fix piston top move linear 0 0 -0.1\nrun 3")),
                       {"have moved", "algo cg"}));
}

TEST(OwnFix, RefusesBadInputByName)
{
  for (const auto &[rest, cause] :
       {std::pair("couple all 0", "overlap"), std::pair("algo lu", "mat_inv"),
        std::pair("qtotal 1 symm on", "qtotal"), std::pair("read_mat missing.txt", "missing.txt"),
        std::pair("eta d_none", "d_none"), std::pair("couple ions", "lacks a value")}) {
    Simulation simulation(capacitor(4), "");
    EXPECT_TRUE(mentions(simulation.refusal(OWN_FIX + rest + "\nrun 0"), {cause}));
  }
}

}  // namespace
}  // namespace sog2d::test
