// Two energies that LAMMPS subtracts come from one function, whatever plans are made in between.

#include <array>
#include <cstddef>
#include <fstream>

#include "harness/cases.h"
#include "reference/exact_sum.h"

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

TEST_P(Differences, AreNotCarriedOverToAnotherStructure)
{
  const auto replace_atoms = [](int n) {
    return "delete_atoms group all\nchange_box all x final 0 " + text(12 + 2 * (n % 3)) +
           "\nregion part block 0 12 0 12 0 " + text(9 + 17 * (n % 2)) +
           "\ncreate_atoms 1 random 30 " + text(n) + " part overlap 2 maxtry 500\n" +
           "region part delete\nset atom 1*15 charge " + text(n % 2 + 0.4) +
           "\nset atom 16*30 charge " + text(-(n % 2) - 0.4) + "\n";
  };
  Simulation simulation(film(), coulomb(GetParam(), LOOSE) + "run 0");
  Simulation renewed(film(), coulomb(GetParam(), LOOSE));
  std::vector<double> kept_errors, fresh_errors;
  for (int n = 1; n <= 8; ++n) {
    const State kept = simulation.measure(replace_atoms(n) + "run 0");
    const State fresh = renewed.measure(replace_atoms(n) + sog2d_style(LOOSE) + "run 0");
    const double exact = exact_energy(kept.cell, kept.sites);
    kept_errors.push_back(kept.energy.value() - exact);
    fresh_errors.push_back(fresh.energy.value() - exact);
  }
  EXPECT_LE(largest_magnitude(kept_errors), 2 * largest_magnitude(fresh_errors));
}

TEST_P(Differences, MeetTheRequestFromTheFirstInsertionIntoAnEmptyPore)
{
  // Pairs that are left out hold the splitting, which the walls alone would let be coarse.
  constexpr std::size_t WALL_ATOMS = 32;
  System pore{{16, 16}};
  add_sheet(pore, 4, 0, 0.001, 3), add_sheet(pore, 4, 20, -0.001, 4);
  const std::string style = "lj/cut/coul/" + GetParam();
  const std::string excluded = coulomb(GetParam(), 1e-5) + "neigh_modify exclude type 3 3\n";
  const std::string without = pair_style(GetParam(), "hybrid " + style + " 8") + "pair_coeff * * " +
                              style + " 0 1\npair_coeff 3 3 none\n" + sog2d_style(1e-5);
  for (const std::string &start : {excluded, excluded + "run 0\n", without, without + "run 0\n"}) {
    SCOPED_TRACE(start);
    Simulation simulation(pore.with_box(-1, 21), start + R"(
        region inside block 0 16 0 16 3 17
        compute_modify thermo_temp dynamic/dof yes
        fix trials cations gcmc 1 40 0 1 7 300 600 0.5 region inside charge 2 full_energy)");
    State state = simulation.watch("run 1", 1).back();
    EXPECT_FALSE(mentions(warnings(simulation.log()), {"kspace style"}));
    ASSERT_GT(state.sites.size(), WALL_ATOMS);
    State exact = exact_forces_and_energies(state);
    for (State *one : {&state, &exact})
      one->forces.erase(one->forces.begin(), one->forces.begin() + WALL_ATOMS);
    EXPECT_LE(force_error(state, exact), 1e-5);
  }
}

TEST_P(Differences, MeetTheRequestFromTheFirstDepositInAnEmptyPore)
{
  System pore{{16, 16}};
  add_sheet(pore, 4, 0, 0.001, 3), add_sheet(pore, 4, 20, -0.001, 4);
  Simulation simulation(pore.with_box(-1, 21), coulomb(GetParam(), 1e-5) + R"(
      region inside block 0 16 0 16 3 17
      molecule ion ")" SOG2D_FIXTURES R"(/cation.molecule"
      fix first all deposit 1 0 1 5 region inside near 3 mol ion
      fix second all deposit 1 0 1 6 region inside near 3 mol ion)");
  const State state = simulation.watch("run 1", 1).back();
  EXPECT_FALSE(mentions(warnings(simulation.log()), {"kspace style"}));
  ASSERT_EQ(state.sites.size(), 34);
  EXPECT_LE(force_error(state, exact_forces_and_energies(state)), 1e-5);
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
  // That is zero too if the mean Boltzmann factor is zero or NaN.
  EXPECT_NEAR(simulation.value("f_nothing[2]"), 1, 2e-8);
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
  std::vector<double> jumps;
  for (int step = 1; step < 70; ++step)
    jumps.push_back(
        simulation.value("f_history[" + text(step + 1) + "]-f_history[" + text(step) + "]"));
  EXPECT_LT(largest_magnitude(jumps), 5 * LOOSE * COULOMB_CONSTANT);
}

TEST_P(Differences, OfNumdiffAgreeWithTheForcesInTheStepOfANewPlan)
{
  Simulation simulation(salt().with_box(-5, 90), coulomb(GetParam(), LOOSE) + R"(
      group ion id 1
      fix move ion move linear 0 0 20
      fix slope all numdiff 1 1e-3
      variable agrees atom abs(f_slope[3]-fz)<2e-3
      compute agreeing all reduce sum v_agrees
      fix history all vector 1 c_agreeing
      thermo 1)");
  EXPECT_GT(count_lines_with(simulation.run("run 2"), NEW_PLAN), 0);
  // Each atom in each of three steps. LAMMPS's maxima would pass over a NaN.
  EXPECT_EQ(simulation.value("sum(f_history)"), 3 * 40);
}

TEST_P(Differences, GiveTheDynamicalMatrixOfTheDirectSum)
{
  constexpr double REQUEST = 1e-5;   // for which dynamics is in mixed precision
  constexpr double STEP = 1e-5;      // which would magnify that rounding
  constexpr std::size_t FIRST = 39;  // an atom of the bulk, the highest and the lowest
  constexpr std::size_t SIDE = 9;
  Simulation simulation;
  // The command leaves out a pair unless the rank of one atom has the other as a ghost.
  simulation.load(charged_salt(), "processors * 1 1");
  const State atoms = simulation.measure(coulomb(GetParam(), REQUEST) + "mass * 1\nrun 2");
  simulation.run("group last id 40:42\ndynamical_matrix last regular " + text(STEP) +
                 " file hessian.txt");
  if (!is_first_rank()) return;

  const auto forces_after = [&](std::size_t row, double shift) {
    State moved = atoms;
    Site &site = moved.sites[FIRST + row / 3];
    (row % 3 == 0 ? site.x : row % 3 == 1 ? site.y : site.z) += shift;
    return exact_forces_and_energies(moved).forces;
  };
  std::ifstream file("hessian.txt");
  for (std::size_t row = 0; row < SIDE; ++row) {
    const std::vector<Vec3> behind = forces_after(row, -STEP), ahead = forces_after(row, STEP);
    for (std::size_t column = 0; column < SIDE; ++column) {
      const std::size_t atom = FIRST + column / 3, axis = column % 3;
      double entry = 0;
      ASSERT_TRUE(file >> entry);
      // The force's error ripples with the mesh, at several radians per angstrom.
      EXPECT_NEAR(entry / COULOMB_CONSTANT, (behind[atom][axis] - ahead[atom][axis]) / (2 * STEP),
                  20 * REQUEST)
          << "row " << row << ", column " << column;
    }
  }
}

TEST_P(Differences, DoNotDependOnTheFarFieldOfExcludedPairs)
{
  const std::string lift = "displace_atoms probe move 0 0 40\nrun 0";
  std::vector<double> changes;
  for (const std::string exclusion : {"", "neigh_modify exclude group film film\n"}) {
    Simulation simulation(film(), coulomb(GetParam(), 1e-5) + "group film type 1 2\n" +
                                      with_probe("1") + exclusion + "run 0");
    const double before = simulation.value("pe");
    const std::string log = simulation.run(lift);
    EXPECT_NE(logged_plan(log), "");
    EXPECT_FALSE(mentions(warnings(log), {"splitting"}));
    changes.push_back(simulation.value("pe") - before);
  }
  EXPECT_NEAR(changes[0], changes[1], 0.05);

  const auto energy_at = [](double z) {
    return exact_energy(film().cell, film().add({3, 4, z, 1}).sites) * COULOMB_CONSTANT;
  };
  EXPECT_NEAR(changes[0], energy_at(54) - energy_at(14), 0.05);
}

TEST_P(Differences, ComeWithAWarningIfExcludedPairsMustBeSplitAnew)
{
  Simulation simulation(faint_salt(),
                        coulomb(GetParam(), 1e-5) + "neigh_modify exclude type 1 1\nrun 0");
  const std::string log = simulation.run("set type 1 charge 3\nset type 2 charge -3\nrun 0");
  EXPECT_TRUE(mentions(warnings(log), {"splitting", "excluded"}));
}

RUN_ON_BOTH_SPLITTINGS(Differences);

/// Its splitting and its mesh.
std::string shared_plan(const std::string &log)
{
  const std::string line = lines_with(log, "the replicas share one");
  return line.substr(0, line.find("estimated"));
}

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
  const std::string mesh = shared_plan(simulation.run("temper 2 1 ${heat} bath 0 7"));
  EXPECT_TRUE(mentions(mesh, {"mesh"}));
  EXPECT_EQ(mesh, shared(mesh));
}

TEST(Replicas, PlanAloneIfOneIsUnlikeTheOthers)
{
  if (rank_count() != 2) GTEST_SKIP() << "needs two ranks";
  struct Difference {
    std::string command;
    std::string sign;
  };
  for (const auto &[command, sign] : std::vector<Difference>{
           {"kspace_modify slab nozforce", "the stock ewald runs"},
           {"kspace_modify dispersion yes", "of the dispersion tail"},
           {"kspace_modify force 0.01", "SOG2D initialization"},
           {"change_box all boundary p p p\nkspace_style ewald 1e-4", "bulk: periodic"},
           {"suffix off\nkspace_style ewald 1e-4\nkspace_modify slab 3", "Ewald initialization"},
           {"set atom 1 charge 1e21\nkspace_modify gewald 0.3 kmax/ewald 2 2 2", "For sog2d"}}) {
    SCOPED_TRACE(command);
    Simulation simulation(MPI_COMM_WORLD, {"-partition", "2x1", "-in", "none"});
    simulation.load(salt());
    simulation.run(SUFFIX + force_field("long") + R"(
        kspace_style ewald 1e-4
        kspace_modify slab 3
        variable heat world 300 310
        fix bath all nvt temp ${heat} ${heat} 100
        fix still all setforce 0 0 0)");
    if (!is_first_rank()) simulation.run(command);
    const std::string log = simulation.run("temper 2 1 ${heat} bath 0 7");
    EXPECT_EQ(simulation.value("step"), 2);
    EXPECT_TRUE(mentions(log, {is_first_rank() ? "SOG2D initialization" : sign}));
    EXPECT_EQ(shared_plan(log), "");
  }
}

using Neb = SplittingTest;

TEST_P(Neb, SharesOnePlanAndGivesTheExactDifferenceBetweenReplicas)
{
  if (rank_count() != 2) GTEST_SKIP() << "needs two ranks";
  Simulation simulation(MPI_COMM_WORLD, {"-partition", "2x1", "-in", "none"});
  simulation.load(film());
  // The replicas come with different plans, and one with a constant from its earlier plan.
  simulation.run(coulomb(GetParam(), LOOSE) + with_probe("1") + R"(
      run 0
      variable lift world 0 70
      displace_atoms probe move 0 0 ${lift})");
  const std::string first = logged_plan(simulation.log());
  const std::string lifted = logged_plan(simulation.run("run 0"));
  EXPECT_EQ(lifted.empty(), is_first_rank());
  EXPECT_NE(lifted, first);

  const State state =
      simulation.measure("min_style quickmin\nfix band all neb 1\nneb 0 0 2 2 1 none");
  const std::string mesh = shared_plan(simulation.log());
  EXPECT_TRUE(mentions(mesh, {"mesh"}));
  EXPECT_EQ(mesh, shared(mesh));

  // The film's error is the same in both, which leaves the probe's.
  const double error = state.energy.value() - exact_energy(state.cell, state.sites);
  std::array<double, 2> errors{};
  MPI_Allgather(&error, 1, MPI_DOUBLE, errors.data(), 1, MPI_DOUBLE, MPI_COMM_WORLD);
  EXPECT_NEAR(errors[0], errors[1], 10 * LOOSE);
}

RUN_ON_BOTH_SPLITTINGS(Neb);

}  // namespace
}  // namespace sog2d::test
