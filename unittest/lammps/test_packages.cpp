// LAMMPS's optional packages, which the wheels have.

#include <library.h>

#include <cmath>

#include "harness/cases.h"

namespace sog2d::test {
namespace {

const std::string PPPM = "kspace_style pppm " + text(ACCURACY) + "\nkspace_modify slab 3.0\n";
const std::string BONDED_TERMS =
    "bond_style harmonic\nbond_coeff 1 300 1\nangle_style harmonic\nangle_coeff 1 40 108\n";

struct Threaded : Named {
  std::string stock_script;
  std::string suffix;
  std::string solver;
  std::string last_threaded_style;
};

std::vector<Threaded> threaded_inputs()
{
  const std::string plain = force_field("long");
  const std::string overlay = R"(
      pair_style hybrid/overlay lj/smooth/linear 7 coul/long 8
      pair_modify table 0
      pair_coeff * * coul/long
      pair_coeff 1*3 1*3 lj/smooth/linear 0.1 2.5
      )";
  const std::string both = "hybrid sog2d omp";
  return {
      {{"StockPairStyle"}, plain, "omp", sog2d_style(), "lj/cut/coul/long/omp"},
      {{"StockOverlay"}, overlay + BONDED_TERMS, "omp", sog2d_style(), "harmonic/omp"},
      {{"OurPairStyleAndThreadedBonds"}, plain + BONDED_TERMS, both, PPPM, "harmonic/omp"},
      {{"OurPairStyleBesideAThreadedOne"}, overlay, both, PPPM, "pair_style lj/smooth/linear"},
  };
}

using TwoThreads = testing::TestWithParam<Threaded>;

TEST_P(TwoThreads, GiveTheResultsOfOne)
{
  const Threaded &input = GetParam();
  Simulation simulation;
  simulation.load(salt_water(), "package omp 2\nsuffix " + input.suffix);
  const State state = simulation.measure(input.stock_script + input.solver + "run 0");
  EXPECT_EQ(lammps_extract_setting(simulation.handle(), "nthreads"), 2);
  EXPECT_TRUE(mentions(simulation.log(), {"SOG2D initialization"}));
  EXPECT_TRUE(mentions(lines_with(simulation.log(), "Last active"), {input.last_threaded_style}));
  expect_close(state, evaluate_with_ewald(salt_water(), input.stock_script), ACCURACY);
  // Stock Ewald's virial is no reference.
  expect_close(state, evaluate(salt_water(), input.stock_script + sog2d_style()), 2 * ACCURACY);
}

RUN_ON_ROWS(TwoThreads, threaded_inputs());

TEST(BothSuffixes, GiveExactForcesInDynamics)
{
  Simulation simulation(MPI_COMM_WORLD, {"-sf", "hybrid", "sog2d", "omp", "-pk", "omp", "2"});
  simulation.load(salt_water());
  const std::vector<State> steps =
      simulation.watch("pair_style coul/long 8\npair_coeff * *\n" + PPPM + R"(
          velocity all set 0.1 0.05 0
          fix move all nve
          run 30)",
                       10);
  ASSERT_GE(steps.size(), 3);
  for (const State &step : steps) expect_exact(step, ACCURACY);
}

/// Cores of type 1, each with a shell of type 2 at `distance`, on a sheared lattice.
std::string cores_and_shells(double distance)
{
  std::string script = R"(
      units real
      boundary p p f
      atom_style full
      region box block 0 14 0 14 -2 9
      create_box 2 box bond/types 1 extra/bond/per/atom 1 extra/special/per/atom 4
      mass * 1
      bond_style zero
      bond_coeff *
      )";
  for (int n = 0; n < 18; ++n) {
    const int row = n / 3 % 3;
    const int layer = n / 9;
    const Vec3 core{1 + n % 3 * 4.5 + 0.05 * n, 1 + row * 4.5 + 0.4 * (n % 2),
                    4.0 * layer + 0.1 * n};
    const Vec3 shell{core[0] + distance * std::cos(n), core[1], core[2] + distance * std::sin(n)};
    const std::string first = text(2 * n + 1);
    const std::string second = text(2 * n + 2);
    const auto place = [](const Vec3 &at) {
      return " single " + text(at[0]) + " " + text(at[1]) + " " + text(at[2]) + "\n";
    };
    script += "create_atoms 1" + place(core) + "create_atoms 2" + place(shell);
    script += "set atom " + first + " charge " + (n % 2 == 0 ? "2" : "0.2") + "\n";
    script += "set atom " + second + " charge -1.1\n";
    for (const std::string &id : {first, second})
      script += "set atom " + id + " mol " + text(n + 1) + "\n";
    script += "create_bonds single/bond 1 " + first;
    script += " " + second + "\n";
  }
  return script;
}

State measure_shells(double distance, const std::string &script)
{
  Simulation simulation;
  simulation.run(cores_and_shells(distance));
  return simulation.measure(script + "\nrun 0");
}

const std::string EWALD_FOR_SHELLS = "kspace_style ewald/disp 1e-10\nkspace_modify slab 6\n";

// The stock styles' erfc is a polynomial, whose error grows as a shell nears its core.
constexpr double SHELL_ACCURACY = 1e-5;

struct CoreShell : Named {
  std::string style;
  std::string coefficients;
};

std::vector<CoreShell> core_shell_styles()
{
  return {
      {{"Coulomb"}, "coul/long/cs 8", ""},
      {{"Born"}, "born/coul/long/cs 8", "0 1 0 0 0"},
      {{"Buckingham"}, "buck/coul/long/cs 8", "0 1 0"},
      {{"LennardJones"}, "lj/cut/coul/long/cs 8", "0 1"},
      {{"Class2"}, "lj/class2/coul/long/cs 8", "0 1"},
      {{"OursInPlaceOfThem"}, "coul/sog 8", ""},
  };
}

using CoreShellStyle = testing::TestWithParam<CoreShell>;

TEST_P(CoreShellStyle, GivesTheExactSum)
{
  const std::string script = "pair_style " + GetParam().style + "\npair_modify table 0\n" +
                             "pair_coeff * * " + GetParam().coefficients + "\n" + sog2d_style();
  expect_exact(measure_shells(0.2, script), SHELL_ACCURACY);
}

// That is how such runs begin.
TEST_P(CoreShellStyle, TakesShellsOnTopOfTheirCores)
{
  const std::string script = "pair_style " + GetParam().style + "\npair_modify table 0\n" +
                             "pair_coeff * * " + GetParam().coefficients + "\n" + sog2d_style();
  // The direct sum needs some distance, and this one changes the forces by less than is asked.
  State nearly = measure_shells(1e-4, script);
  nearly = exact_forces_and_energies(nearly);
  expect_close(measure_shells(0, script), nearly, 1e-4);
}

RUN_ON_ROWS(CoreShellStyle, core_shell_styles());

TEST(Drude, TholeDampingWorksAsWithEwald)
{
  const std::string drude = "fix pairs all drude C D\n";
  const std::string combined =
      drude + "pair_style lj/cut/thole/long 2.6 8\npair_coeff * * 0 1 9\npair_modify table 0\n";
  const std::string overlay = drude + R"(
      pair_style hybrid/overlay coul/long 8 thole 2.6 8
      pair_coeff * * coul/long
      pair_coeff * * thole 9
      pair_modify table 0
      )";
  const State undamped =
      measure_shells(0.2, "pair_style coul/sog 8\npair_coeff * *\n" + sog2d_style());
  for (const std::string &script : {combined, overlay}) {
    const State expected = without_virials(measure_shells(0.2, script + EWALD_FOR_SHELLS));
    EXPECT_GT(force_error(undamped, expected), 10 * SHELL_ACCURACY);
    expect_close(measure_shells(0.2, script + sog2d_style()), expected, SHELL_ACCURACY);
    const std::string stock = script + PPPM;
    expect_close(measure_shells(0.2, SUFFIX + stock), expected, SHELL_ACCURACY);
  }
}

using ChargeEquilibration = SplittingTest;

TEST_P(ChargeEquilibration, IsFollowedFromFaintCharges)
{
  for (const std::string style : {"point", "shielded", "dynamic"}) {
    SCOPED_TRACE(style);
    Simulation simulation(salt().with_charges_times(1e-3), coulomb(GetParam()) + R"(
        print "1 0 30 1 0 0" file qeq.parameters screen no
        print "2 9 30 1 0 0" append qeq.parameters screen no
        print "3 0 30 1 0 0" append qeq.parameters screen no
        print "4 0 30 1 0 0" append qeq.parameters screen no
        velocity all set 0.1 0 0
        fix move all nve
        fix charges all qeq/)" + style + " 1 7 1e-6 500 qeq.parameters");
    const State state = simulation.measure("run 3");
    EXPECT_GT(std::abs(state.sites[0].q), 0.05);
    expect_exact(state, ACCURACY);
  }
}

RUN_ON_BOTH_SPLITTINGS(ChargeEquilibration);

TEST(Class2, WorksAsWithEwaldWithItsBondedTerms)
{
  const std::string script = pair_style("long", "lj/class2/coul/long 7 8") + lennard_jones() +
                             "bond_style class2\nbond_coeff 1 1 500 -900 1000\n";
  const State expected = evaluate_with_ewald(salt_water(), script);
  expect_close(evaluate(salt_water(), script + sog2d_style()), expected, ACCURACY);
  expect_close(evaluate(salt_water(), script + PPPM, SUFFIX), expected, ACCURACY);
}

TEST(Tally, HearsWhatComputeGroupGroupFinds)
{
  Simulation simulation(salt(), force_field("sog") + sog2d_style() + R"(
      group anions type 2
      compute energy cations pe/tally anions
      compute force cations force/tally anions
      compute by_atom cations reduce sum c_force[1] c_force[2] c_force[3]
      compute direct cations group/group anions
      thermo_style custom pe c_energy c_by_atom[*] c_direct c_direct[*]
      run 0)");
  EXPECT_GT(std::abs(simulation.value("c_direct")), 1);
  EXPECT_NEAR(simulation.value("c_energy"), simulation.value("c_direct"), 1e-6);
  for (const std::string axis : {"[1]", "[2]", "[3]"})
    EXPECT_NEAR(simulation.value("c_by_atom" + axis), simulation.value("c_direct" + axis), 1e-6);
}

struct Beyond : Named {
  std::string atom_style;
  std::string pair_style;
  std::string coefficients;
  std::string cause;
};

std::vector<Beyond> styles_beyond_point_charges()
{
  const std::string dipoles = "hybrid sphere dipole";
  return {
      {{"Dielectric"}, "dielectric", "coul/long/dielectric 8", "", "dielectric constants"},
      {{"DielectricWithLennardJones"},
       "dielectric",
       "lj/cut/coul/long/dielectric 8",
       "0 1",
       "dielectric constants"},
      {{"Dipoles"}, dipoles, "lj/cut/dipole/long 8", "0 1", "dipoles"},
      {{"DipolesWithDispersion"}, dipoles, "lj/long/dipole/long cut long 8", "0 1", "dipoles"},
  };
}

using BeyondPointCharges = testing::TestWithParam<Beyond>;

TEST_P(BeyondPointCharges, IsRefusedByName)
{
  const Beyond &row = GetParam();
  Simulation simulation;
  simulation.run("atom_style " + row.atom_style + R"(
      boundary p p f
      region box block 0 14 0 14 0 9
      create_box 1 box
      create_atoms 1 single 3 3 3
      create_atoms 1 single 6 5 4
      set type 1 charge 1
      mass * 1
      pair_style )" +
                 row.pair_style + "\npair_coeff * * " + row.coefficients + "\n" + sog2d_style());
  const std::string name = row.pair_style.substr(0, row.pair_style.find(' '));
  EXPECT_TRUE(mentions(simulation.refusal("run 0"), {name, row.cause}));
}

RUN_ON_ROWS(BeyondPointCharges, styles_beyond_point_charges());

}  // namespace
}  // namespace sog2d::test
