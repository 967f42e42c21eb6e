// The soft-core styles, and the commands that find free energies with them.

#include "harness/cases.h"
#include "harness/stock_comparison.h"

namespace sog2d::test {
namespace {

// Their Coulomb term depends on it, and at this cutoff it leaves an error of 1e-9.
const std::string G_EWALD = "kspace_modify gewald 0.52\n";

struct Style : Named {
  std::string style;
  std::string arguments;
  bool has_term = true;

  /// The cations are half there, the anions not at all, and the water is whole.
  [[nodiscard]] std::string coefficients(const std::string &sub_style = "") const
  {
    std::string all;
    for (const auto &[types, term, lambda] : {std::tuple("* *", "0.15 3", "1"),
                                              {"1 *", "0.2 2.5", "0.6"},
                                              {"2 2*4", "0.1 3", "0"},
                                              {"4 4", "0 1", "0.9"},
                                              {"3 4", "0 1", "1"}})
      all += std::string("pair_coeff ") + types + " " + sub_style + " " + (has_term ? term : "") +
             " " + lambda + "\n";
    return all;
  }
  [[nodiscard]] std::string script() const
  {
    if (style.find("/long") == std::string::npos)
      return "pair_style hybrid/overlay coul/long 8 " + style + " " + arguments +
             "\npair_coeff * * coul/long\n" + coefficients(style) + "pair_modify shift yes\n";
    return "pair_style " + style + " " + arguments + "\n" + coefficients() +
           "pair_modify shift yes\n";
  }
};

std::vector<Style> styles()
{
  return {
      {{"LennardJones"}, "lj/cut/coul/long/soft", "2 0.5 10 7 8"},
      {{"Charmm"}, "lj/charmm/coul/long/soft", "1 0.5 4 5 7 8"},
      {{"Class2"}, "lj/class2/coul/long/soft", "2 0.5 0.5 9 8"},
      {{"Coulomb"}, "coul/long/soft", "3 5 8", false},
      {{"LennardJonesAlone"}, "lj/cut/soft", "2 0.5 7"},
      {{"Class2Alone"}, "lj/class2/soft", "1 0.3 7"},
  };
}

using SoftStyle = testing::TestWithParam<Style>;

TEST_P(SoftStyle, GivesTheStockForcesEnergyAndVirial)
{
  expect_as_stock(load_bulk_water, GetParam().script(), 2 * ACCURACY, G_EWALD);
}

TEST_P(SoftStyle, KeepsTheStockFiles)
{
  const std::string script = GetParam().script();
  const bool is_hybrid = script.find("hybrid") != std::string::npos;
  expect_stock_files(load_bulk_water, script,
                     is_hybrid ? script.substr(script.find("pair_coeff")) : "");
}

TEST_P(SoftStyle, TellsComputesOfEachPair)
{
  expect_stock_pairs(GetParam().script(), G_EWALD);
}

TEST_P(SoftStyle, GivesTheStockPerturbationInEachStepOfAChange)
{
  const std::string &style = GetParam().style;
  const std::string script = GetParam().script() + R"(
      variable lambda equal 1-step/4
      variable q equal step/4
      variable change equal -0.1
      fix change all adapt/fep 1 pair )" +
                             style + R"( lambda 1 * v_lambda atom charge 1 v_q
      compute fep all fep 300 pair )" +
                             style + R"( lambda 1*2 3 v_change atom charge 1 v_change
      fix steps all vector 1 c_fep[1]
  )";
  Simulation stock, ours;
  load_bulk_water(stock, ""), load_bulk_water(ours, SUFFIX);
  const std::vector<State> expected = stock.watch(script + STOCK_EWALD + G_EWALD + "run 4", 3);
  const std::vector<State> found =
      ours.watch(script + "kspace_style pppm 1e-6\n" + G_EWALD + "run 4", 3);
  EXPECT_LT(force_error(found.back(), expected.back()), 2 * ACCURACY);
  for (const std::string step : {"1", "2", "3", "4", "5"}) {
    const std::string formula = "f_steps[" + step + "]";
    EXPECT_NEAR(ours.value(formula), stock.value(formula), 10 * ACCURACY * COULOMB_CONSTANT)
        << step;
  }
}

RUN_ON_ROWS(SoftStyle, styles());

TEST(SoftWater, GivesTheStockResultsAloneAndBesideAPlainStyle)
{
  const std::string water = " 3 4 1 1 0.15 ";
  const Style with_term{{}, "lj/cut/tip4p/long/soft", water + "2 0.5 10 7 8"};
  const Style without{{}, "tip4p/long/soft", water + "2 10 8", false};
  const std::string hybrid = "pair_style hybrid lj/cut/coul/long 8 " + with_term.style +
                             with_term.arguments + "\n" + with_term.coefficients(with_term.style) +
                             "pair_coeff 1*2 1*2 lj/cut/coul/long 0.1 3\n";
  for (const std::string &pairs : {with_term.script(), without.script(), hybrid}) {
    SCOPED_TRACE(pairs);
    const std::string kspace = "kspace_style pppm/tip4p 1e-6\n" + G_EWALD;
    State expected;
    {  // the end of a pppm frees the FFT plans of any other solver
      Simulation stock;
      load_bulk_water(stock, "");
      expected = stock.measure(pairs + kspace + "kspace_modify mesh 72 72 90 order 7\nrun 0");
    }
    expected.atom_energies.clear(), expected.atom_virials.clear();  // the stock shares differ
    Simulation ours;
    load_bulk_water(ours, SUFFIX);
    expect_close(ours.measure(pairs + kspace + "run 0"), expected, 2 * ACCURACY);
    EXPECT_EQ(count_lines_with(ours.log(), ", perpetual"), 0);
  }
}

TEST(SoftCores, TakeTheSplittingOfTheStockSolverAndKeepIt)
{
  const System slab = salt_water(), bulk = salt_water().with_box(-3, 13).with_boundary("p p p");
  for (const auto &[system, solver] : {std::pair(bulk, "pppm 1e-5"),
                                       {bulk, "ewald 1e-5"},
                                       {bulk, "pppm/cg 1e-3\nkspace_modify order 3"},
                                       {bulk, "pppm 1e-4\nkspace_modify mesh 11 12 21 order 7"},
                                       {System(bulk).with_tilts(3, -2, 4), "pppm 1e-5"},
                                       {System(bulk).with_units("metal"), "pppm 1e-6"},
                                       {slab, "pppm 1e-4\nkspace_modify slab 3"}}) {
    SCOPED_TRACE(solver);
    const std::string script = styles()[0].script() + "kspace_style " + solver + "\nrun 0";
    const double stock = number_after(Simulation(system, script).log(), "(1/distance) =");
    Simulation ours(system, SUFFIX + script);
    EXPECT_NEAR(number_after(ours.log(), "g_ewald ="), stock, 1e-7);
    EXPECT_EQ(count_lines_with(ours.run("set type 1 charge 0.9\nrun 0"), "g_ewald"), 0);
  }
}

TEST(SoftCores, TakeAnotherSplittingWithOtherSettings)
{
  const System system = salt().with_boundary("p p p");
  const std::string start = styles()[3].script() + "kspace_style pppm 1e-5\nrun 0";
  for (const char *change :
       {"kspace_modify mesh 40 40 40\nrun 0", "pair_style coul/long/soft 3 5 7.9\nrun 0"}) {
    const double stock = number_after(Simulation(system, start).run(change), "(1/distance) =");
    EXPECT_NEAR(number_after(Simulation(system, SUFFIX + start).run(change), "g_ewald ="), stock,
                1e-7);
  }
}

TEST(SoftCores, DoNotDependOnTheCutoffThatIsPlanned)
{
  const std::string script =
      "pair_style coul/long/soft 1 5 8\npair_coeff * * 1\npair_coeff 1 2 0.4\n" + sog2d_style() +
      G_EWALD;
  const System dilute = ions({90, 90}, 60, 300, 0.5);
  Simulation free(dilute, SUFFIX + script);
  expect_close(free.measure(), evaluate(dilute, script + GIVEN_CUTOFF, SUFFIX), 2 * ACCURACY);
  EXPECT_GT(number_after(lines_with(free.log(), "splitting:"), "cutoff"), 10);
}

TEST(SoftCores, MayBeOnMostPairs)
{
  const auto load = [](Simulation &simulation, const std::string &preamble) {
    simulation.load(salt().with_boundary("p p p"), preamble);
  };
  expect_as_stock(load,
                  "pair_style lj/cut/coul/long/soft 1 0.5 10 8\npair_coeff * * 0.1 2.5 "
                  "0.7\npair_coeff 1 1 0.1 2.5 1",
                  2 * ACCURACY, G_EWALD);
}

TEST(SoftCores, LetAtomsCoincide)
{
  System system = salt().with_boundary("p p p");
  const Site first = system.sites[0];
  system.add({first.x, first.y, first.z, -0.5}, OXYGEN)
      .add({first.x + 0.05, first.y, first.z, 0.5}, OXYGEN);
  const std::string pairs =
      "pair_style lj/cut/coul/long/soft 1 0.5 10 8\npair_coeff * * 0.1 2.5 1\n"
      "pair_coeff 1*3 3 0.1 2.5 0.3\n";
  const auto load = [&](Simulation &simulation, const std::string &preamble) {
    simulation.load(system, preamble);
  };
  expect_as_stock(load, pairs, 2 * ACCURACY, G_EWALD);
}

TEST(SoftCores, StillRunAsAStockStyleBesideASogName)
{
  const std::string pairs =
      "pair_style hybrid coul/sog 8 coul/long/soft 1 5 8\npair_modify table 0\n"
      "pair_coeff * * coul/sog\npair_coeff 1 2 coul/long/soft 1\n";
  expect_exact(evaluate(salt(), pairs + sog2d_style()), 2 * ACCURACY);
}

TEST(SoftCores, AreRefusedBetweenWalls)
{
  Simulation simulation(
      salt(), SUFFIX + "pair_style coul/long/soft 1 5 8\npair_coeff * * 0.5\n" + sog2d_style());
  EXPECT_TRUE(
      mentions(simulation.refusal("kspace_modify wall zlo -2 metal\nrun 0"), {"soft-core"}));
}

}  // namespace
}  // namespace sog2d::test
