// Inputs written for stock solvers, run unchanged under the suffix.

#include "harness/cases.h"

namespace sog2d::test {
namespace {

const std::string PPPM = "kspace_style pppm " + text(ACCURACY) + "\nkspace_modify slab 3.0\n";
const std::string PLAIN = "pair_style lj/cut/coul/long 8\n" + lennard_jones();
const std::string PARTLY_BONDED = "special_bonds lj 0.001 0.5 1 coul 0.2 0.8333 1\n";

struct Style : Named {
  std::string style;
  std::string coefficients;

  [[nodiscard]] std::string script() const
  {
    return "pair_style " + style + "\n" + coefficients + "\n";
  }
};

std::vector<Style> styles()
{
  const std::string mixed = lennard_jones() + "pair_coeff 4 4 0.05 0.6\n";
  const std::string cut = mixed + "pair_coeff 1 1 0.13 2.35 5\npair_modify shift yes";
  const std::string buckingham = "pair_coeff * * 900 0.25 3\npair_coeff 1 2*4 0 1 2 5\n";
  std::vector<Style> rows = {
      {{"Coulomb"}, "coul/long 8", "pair_coeff * *"},
      {{"LennardJones"}, "lj/cut/coul/long 9 8", cut},
      {{"LennardJonesLong"}, "lj/long/coul/long cut long 7 8", cut},
      {{"Charmm"}, "lj/charmm/coul/long 5 7 8", mixed},
      {{"CharmmForceSwitched"}, "lj/charmmfsw/coul/long 5 8", mixed},
      {{"Class2"}, "lj/class2/coul/long 7 8", cut},
      {{"Buckingham"}, "buck/coul/long 7 8", buckingham + "pair_modify shift yes"},
      {{"Born"}, "born/coul/long 8", "pair_coeff * * 5 0.3 2 3 1\npair_modify tail yes"},
      {{"Overlay"},
       "hybrid/overlay lj/cut 9 coul/long 8",
       "pair_coeff * * coul/long\npair_coeff 1*3 1*3 lj/cut 0.1 2.5\n"
       "pair_modify pair lj/cut special lj 0 0.1 1"},
      {{"Molecular"},
       "hybrid/molecular lj/cut/coul/long 8 buck/coul/long 8",
       "pair_coeff * * lj/cut/coul/long 0.1 1\npair_coeff * * buck/coul/long 900 0.25 3"},
  };
  if (SOG2D_LAMMPS_VERSION < 20240829) rows.pop_back();  // there is no hybrid/molecular yet
  return rows;
}

using PairStyle = testing::TestWithParam<Style>;

TEST_P(PairStyle, MatchesTheStockOneWithEwaldsSplitting)
{
  const System system = salt_water();
  const std::string script = GetParam().script();
  Simulation ours;
  ours.load(system, SUFFIX + PARTLY_BONDED);
  const State state = ours.measure(script + PPPM + "run 0");
  EXPECT_TRUE(mentions(ours.log(), {"u-series"}));
  EXPECT_EQ(count_lines_with(ours.log(), ", perpetual"), 0);

  const std::string exact = script + "pair_modify table 0\n";
  expect_close(state, evaluate(system, exact + sog2d_style(), PARTLY_BONDED), 2 * ACCURACY);
}

TEST_P(PairStyle, IsTheStockOneUnderTheStockSolver)
{
  const System system = salt_water().with_box(-3, 13);
  const std::string script =
      GetParam().script() + "kspace_style pppm 1e-4\nkspace_modify order 4 slab 3 slab nozforce\n";
  // First, since the end of one pppm frees the FFT plans of any other.
  const State expected = evaluate(system, script, PARTLY_BONDED);
  Simulation ours;
  ours.load(system, SUFFIX + PARTLY_BONDED);
  const State state = ours.measure(script + "run 0");
  EXPECT_TRUE(mentions(lines_with(ours.log(), "SOG2D"), {"stock pppm", "nozforce"}));
  expect_close(state, expected, 1e-12);
}

TEST_P(PairStyle, MatchesStockEwaldInAPeriodicBox)
{
  const System system = salt_water().with_box(-3, 13).with_boundary("p p p");
  const std::string script = GetParam().script();
  Simulation ours;
  ours.load(system, SUFFIX + PARTLY_BONDED);
  const State state = ours.measure(script + "kspace_style pppm 1e-6\nrun 0");
  EXPECT_TRUE(mentions(ours.log(), {"u-series"}));
  expect_close(
      state,
      evaluate(system, script + "pair_modify table 0\nkspace_style ewald 1e-10", PARTLY_BONDED),
      2 * ACCURACY);
}

RUN_ON_ROWS(PairStyle, styles());

TEST(Msm, IsServedWithEachOfItsPairStyles)
{
  const System system = salt_water().opened_to("f f f");
  int served = 0;
  for (Style row : styles()) {
    const std::size_t ending = row.style.find("/long ");
    const std::string own = row.script() + sog2d_style();
    row.style.replace(ending, 5, "/msm");
    Simulation ours;
    if (!ours.has_style("pair", row.style.substr(0, ending + 4).c_str())) continue;
    SCOPED_TRACE(row.style);
    ours.load(system, SUFFIX + PARTLY_BONDED);
    const State state = ours.measure(row.script() + "kspace_style msm 1e-6\nrun 0");
    EXPECT_TRUE(mentions(ours.log(), {"u-series"}));
    expect_close(state, evaluate(system, own, SUFFIX + PARTLY_BONDED), 1e-12);
    ++served;
  }
  EXPECT_EQ(served, 5);
}

TEST(Msm, AgreesWithTheStockOneAndTakesOverWhatItsMeshDecides)
{
  const System system = salt().opened_to("s s s");
  const std::string input =
      "pair_style coul/msm 8\npair_coeff * *\npair_modify table 0\nkspace_style msm "
      "1e-5\nkspace_modify pressure/scalar no cutoff/adjust no\n";
  const std::string fine = input + "kspace_modify mesh 32 32 32\n";
  const State stock = evaluate(system, fine);
  expect_close(evaluate(system, input, SUFFIX), stock, 2e-5);
  Simulation ours(system, SUFFIX + fine);
  expect_close(ours.measure(), stock, 1e-12);
  EXPECT_TRUE(mentions(ours.log(), {"stock msm", "mesh"}));
}

TEST(Msm, KeepsItsScalarPressureWhenTheStockOneRuns)
{
  const System system = salt().opened_to("p p p");
  for (const std::string pair :
       {"coul/msm 8\npair_coeff * *", "lj/cut/coul/msm 8\npair_coeff * * 0.1 3"}) {
    const std::string input =
        "pair_style " + pair + "\nkspace_style msm 1e-4\nkspace_modify mesh 8 8 8\nrun 0";
    const double stock = Simulation(system, input).value("press");
    EXPECT_NEAR(Simulation(system, SUFFIX + input).value("press"), stock, 1e-10 * std::abs(stock));
  }
}

TEST(Msm, IsLeftARunThatWillTiltAnOpenAxis)
{
  const std::string msm =
      "change_box all triclinic\npair_style coul/msm 8\npair_coeff * *\nkspace_style msm 1e-4\n";
  for (const auto &[boundary, tilt, is_left] :
       {std::tuple("p p f", "xz", true), {"f f f", "xy", true}, {"p p f", "xy", false}}) {
    SCOPED_TRACE(boundary);
    const System system = salt().opened_to(boundary);
    const std::string input = msm + "fix shear all deform 1 " + tilt + " final 0.5\nrun 2";
    Simulation ours(system, SUFFIX + input);
    EXPECT_EQ(count_lines_with(ours.log(), "out of fix shear"), is_left ? 1 : 0);
    if (is_left) {
      EXPECT_DOUBLE_EQ(ours.value("pe"), Simulation(system, input).value("pe"));
    }
  }
}

std::string in_cube_of(double side, double accuracy)
{
  const std::string ends = " final 0 " + text(side);
  return "change_box all x" + ends + " y" + ends + " z" + ends +
         "\nneighbor 2 nsq\natom_modify sort 0 0\npair_style coul/long 8\npair_coeff * "
         "*\nkspace_style pppm " +
         text(accuracy) + "\n" + GIVEN_CUTOFF + "run 0";
}

TEST(Solvers, LeaveAVastEmptyBoxToTheStockOneIfItsMeshIsSmaller)
{
  const System pair = ions({16, 14}, 12, 2).opened_to("p p p");
  const double stock = Simulation(pair, in_cube_of(1700, 1e-5)).value("pe");
  Simulation ours(pair, SUFFIX + in_cube_of(1700, 1e-5));
  EXPECT_TRUE(mentions(lines_with(ours.log(), "stock pppm"), {"limit", "open boundaries"}));
  EXPECT_NEAR(ours.value("pe"), stock, 1e-10 * std::abs(stock));
  EXPECT_TRUE(mentions(Simulation(pair, SUFFIX).refusal(in_cube_of(1700, 1e-12)), {"limit"}));
}

TEST(Solvers, SayThatSmallChargesCountToo)
{
  Simulation simulation(
      salt().opened_to("p p p"),
      SUFFIX + "pair_style coul/long 8\npair_coeff * *\nkspace_style pppm/cg 1e-6 2");
  expect_exact(simulation.measure(), ACCURACY);
  EXPECT_EQ(count_lines_with(simulation.log(), "counts every charge"), 1);
}

TEST(Solvers, LeaveHalfOfAWiresSplittingToTheStockOne)
{
  const System system = salt().opened_to("f f p");
  const std::string input =
      "pair_style coul/long 8\npair_coeff * *\nkspace_style ewald/electrode 1e-4\nkspace_modify "
      "wire 3 compute no\nrun 0";
  EXPECT_DOUBLE_EQ(Simulation(system, SUFFIX + input).value("pe"),
                   Simulation(system, input).value("pe"));
}

TEST(Solvers, ServeAChargedBulkAndSayThatItsPressureDiffers)
{
  for (const std::string name : {"pppm", "pppm/cg", "pppm/stagger", "ewald", "msm", "msm/cg"}) {
    SCOPED_TRACE(name);
    const char *pair = name[0] == 'm' ? "msm" : "long";
    Simulation simulation(charged_salt().opened_to("p p p"),
                          SUFFIX + "pair_style coul/" + pair + " 8\npair_coeff * *");
    simulation.run("kspace_style " + name + " 1e-6");
    expect_exact(simulation.measure("run 0\nrun 0"), ACCURACY);
    EXPECT_EQ(count_lines_with(simulation.log(), "neutralising background"), 1);
  }
}

TEST(OwnNames, ServeEveryShortRangeTerm)
{
  for (Style row : styles()) {
    const std::size_t ending = row.style.find("/long ");
    if (row.style.rfind("hybrid", 0) == 0) continue;
    SCOPED_TRACE(row.style);
    const State suffixed = evaluate(salt_water(), row.script() + PPPM, SUFFIX);
    row.style.replace(ending, 5, "/sog");
    EXPECT_EQ(evaluate(salt_water(), row.script() + sog2d_style()).forces, suffixed.forces);
  }
}

TEST(Solvers, AllBecomeSog2d)
{
  for (const std::string name : {"pppm", "pppm/cg", "pppm/disp", "pppm/electrode", "ewald",
                                 "ewald/disp", "ewald/electrode"}) {
    SCOPED_TRACE(name);
    expect_exact(
        evaluate(charged_salt(),
                 "pair_style coul/long 8\npair_coeff * *\nkspace_style " + name + " 1e-6", SUFFIX),
        ACCURACY);
  }
}

TEST(Solvers, SetTuningAsideWithOneNotice)
{
  Simulation simulation(
      salt(), SUFFIX + PLAIN + PPPM + "kspace_modify mesh 6 6 6 order 2 gewald 0.1 diff ad");
  const State state = simulation.measure("run 0\nrun 0");
  EXPECT_EQ(count_lines_with(simulation.log(), "SOG2D notice"), 1);
  EXPECT_TRUE(
      mentions(lines_with(simulation.log(), "notice"), {"mesh", "order", "gewald", "diff"}));
  EXPECT_EQ(state.forces, evaluate(salt(), SUFFIX + PLAIN + PPPM).forces);
}

TEST(Solvers, ReadTheAccuracyAsPppmDoesInADielectric)
{
  const std::string medium = "dielectric 80\n" + SUFFIX + PLAIN;
  EXPECT_EQ(evaluate(salt(), medium + "kspace_style pppm 1e-6").forces,
            evaluate(salt(), medium + "kspace_style sog2d 8e-5").forces);
}

TEST(Solvers, HandOverWhatIsNoPlainSlabAndTakeItBack)
{
  const System system = salt().with_box(-3, 15);
  const std::string input =
      PLAIN + "kspace_style pppm 1e-5\nkspace_modify slab 3 slab nozforce gewald 0.35\n";
  const State stock = evaluate(system, input);  // first, as its end frees all of FFTW's plans
  Simulation ours(system, SUFFIX + input);
  expect_close(ours.measure(), stock, 1e-12);
  EXPECT_TRUE(mentions(ours.log(), {"stock pppm", "nozforce"}));

  expect_close(ours.measure("kspace_modify slab 3\nrun 0"),
               evaluate_with_ewald(system, PLAIN + "pair_modify table 0"), 1e-5);
  EXPECT_TRUE(mentions(ours.log(), {"u-series"}));
  expect_close(ours.measure("kspace_modify slab nozforce\nrun 0"), stock, 1e-12);
}

TEST(Restarts, GoBothWays)
{
  Simulation simulation(salt(), PLAIN + "pair_modify mix arithmetic shift yes\n" + PPPM);
  const State expected =
      evaluate(salt(), SUFFIX + PLAIN + "pair_modify mix arithmetic shift yes\n" + PPPM);
  const auto reopen = [](const std::string &suffix) {
    return "write_restart both.restart\nclear\n" + load_plugin() + "suffix " + suffix +
           "\nread_restart both.restart\n" + PPPM;
  };
  simulation.run(reopen("sog2d") + reopen("off"));
  EXPECT_EQ(count_lines_with(simulation.log(), "pair style lj/cut/coul/long from"), 1);
  simulation.run(reopen("sog2d"));
  expect_close(simulation.measure(), expected, 1e-10);
}

TEST(Advice, SaysWhenTheMeshOfABulkIsMostlyEmpty)
{
  for (const auto &[side, lines] : {std::pair(120, 1), {40, 0}}) {
    Simulation simulation(salt().opened_to("p p p"), SUFFIX + in_cube_of(side, 1e-5));
    EXPECT_EQ(count_lines_with(simulation.log(), "mostly empty"), lines);
  }
}

TEST(Advice, NamesAStockPairStyleThatHasAFasterFormOnce)
{
  Simulation simulation(salt(), PLAIN + sog2d_style() + "run 0\nrun 0");
  EXPECT_EQ(count_lines_with(simulation.log(), "-sf sog2d"), 1);
  simulation.run("pair_style buck/long/coul/long cut long 8\npair_coeff * * 9 0.3 1\nrun 0");
  EXPECT_EQ(count_lines_with(simulation.log(), "-sf sog2d"), 0);
}

}  // namespace
}  // namespace sog2d::test
