// Two energies that LAMMPS subtracts come from one function, whatever plans are made in between.

#include <cmath>

#include "harness/cases.h"

namespace sog2d::test {
namespace {

const std::string NEW_PLAN = "SOG2D: new plan at step";
constexpr double LOOSE = 1e-4;

/// A crystal, whose errors add in step, under a tall vacuum.
System film()
{
  return rock_salt(6, 4, 2.82).with_box(-5, 90);
}

std::string with_probe(const std::string &charge)
{
  return "create_atoms 3 single 3 4 14\nset type 3 charge " + charge + "\ngroup probe type 3\n";
}

using Differences = SplittingTest;

TEST_P(Differences, OfAnEnergyBeforeAndAfterAnExcursionVanish)
{
  Simulation simulation(film(), coulomb(GetParam(), LOOSE) + with_probe("1") + "run 0");
  const double before = simulation.value("pe");
  EXPECT_NE(logged_plan(simulation.run("displace_atoms probe move 0 0 70\nrun 0")), "");
  simulation.run("displace_atoms probe move 0 0 -70\nrun 0");
  // What is left is the probe's own error, and not the 145 times as much of all the atoms.
  EXPECT_NEAR(simulation.value("pe"), before, 10 * LOOSE * COULOMB_CONSTANT);
}

TEST_P(Differences, GiveWidomNoEnergyForAnAtomThatFeelsNothing)
{
  // The second fix's charged trials are what calls for new plans.
  Simulation simulation(film(), coulomb(GetParam(), LOOSE) + R"(
      region above block 0 16 0 16 12 89
      fix nothing all widom 1 5 3 7 300 region above full_energy
      fix ion all widom 1 5 3 9 300 region above charge 1 full_energy
      compute_modify thermo_temp dynamic/dof yes
      fix shake all move wiggle 0 0 0 100)");
  EXPECT_GT(count_lines_with(simulation.run("run 3"), NEW_PLAN), 0);
  EXPECT_NEAR(simulation.value("f_nothing[1]"), 0, 1e-8);
}

TEST_P(Differences, LetAMinimiserBringAnIonDownFromAfar)
{
  for (const int height : {25, 35, 50}) {
    Simulation simulation(film(), force_field(GetParam()) + sog2d_style(1e-5) + R"(
        group ion id 1
        displace_atoms ion move 0.5 1 )" +
                                      text(height));
    EXPECT_TRUE(mentions(simulation.run("minimize 0 0.5 4000 8000"), {"force tolerance"}));
    EXPECT_LT(simulation.value("z[1]"), 14);
  }
}

TEST_P(Differences, LeaveNoJumpInTheEnergyOfDynamics)
{
  // The probe is too weak to change the energy, and drags the plan along.
  Simulation simulation(film(), coulomb(GetParam(), LOOSE) + with_probe("1e-6") + R"(
      fix move probe move linear 0 0 1
      variable energy equal pe
      fix history all vector 1 v_energy)");
  EXPECT_GT(count_lines_with(simulation.run("run 70"), NEW_PLAN), 1);
  // The anchor follows the probe, which moves the errors a little in each step.
  double largest = 0;
  for (int step = 1; step < 70; ++step)
    largest = std::max(largest, std::abs(simulation.value("f_history[" + text(step + 1) +
                                                          "]-f_history[" + text(step) + "]")));
  EXPECT_LT(largest, 5 * LOOSE * COULOMB_CONSTANT);
}

TEST_P(Differences, OfNumdiffAgreeWithTheForcesInTheStepOfANewPlan)
{
  Simulation simulation(salt().with_box(-5, 90), coulomb(GetParam(), LOOSE) + R"(
      group ion id 1
      fix move ion move linear 0 0 20
      fix slope all numdiff 1 1e-3
      variable miss atom abs(f_slope[3]-fz)
      compute worst all reduce max v_miss
      fix history all vector 1 c_worst
      thermo 1)");
  EXPECT_GT(count_lines_with(simulation.run("run 2"), NEW_PLAN), 0);
  EXPECT_LT(simulation.value("max(f_history)"), 2e-3);
}

TEST_P(Differences, DoNotDependOnTheFarFieldOfExcludedPairs)
{
  const std::string lift = "displace_atoms probe move 0 0 40\nrun 0";
  std::vector<double> changes;
  for (const std::string exclusion : {"", "neigh_modify exclude group film film\n"}) {
    Simulation simulation(film(), coulomb(GetParam(), 1e-5) + "group film type 1 2\n" +
                                      with_probe("1") + exclusion + "run 0");
    const double before = simulation.value("pe");
    EXPECT_FALSE(mentions(warnings(simulation.run(lift)), {"splitting"}));
    changes.push_back(simulation.value("pe") - before);
  }
  EXPECT_NEAR(changes[0], changes[1], 0.05);
}

TEST_P(Differences, ComeWithAWarningIfExcludedPairsMustBeSplitAnew)
{
  Simulation simulation(faint_salt(),
                        coulomb(GetParam(), 1e-5) + "neigh_modify exclude type 1 1\nrun 0");
  const std::string log = simulation.run("set type 1 charge 3\nset type 2 charge -3\nrun 0");
  EXPECT_TRUE(mentions(warnings(log), {"splitting", "excluded"}));
}

RUN_ON_BOTH_SPLITTINGS(Differences);

TEST(Replicas, ShareOnePlan)
{
  if (rank_count() != 2) GTEST_SKIP() << "needs two ranks";
  Simulation simulation(MPI_COMM_WORLD, {"-partition", "2x1", "-in", "none"});
  simulation.load(salt().with_box(-5, 90));
  simulation.run(coulomb("sog", LOOSE) + R"(
      variable lift world 0 40
      variable heat world 300 310
      group ion id 1
      displace_atoms ion move 0 0 ${lift}
      fix bath all nvt temp ${heat} ${heat} 100)");
  const std::string log = simulation.run("temper 2 1 ${heat} bath 0 7");
  const std::string mesh = lines_with(log, "splitting:") + lines_with(log, "mid range:");
  EXPECT_NE(mesh, "");
  EXPECT_EQ(mesh, shared(mesh));
}

}  // namespace
}  // namespace sog2d::test
