// TIP4P against the direct sum over explicit M sites.

#include "harness/cases.h"

namespace sog2d::test {
namespace {

void expect_exact_tip4p(const State &state)
{
  if (is_first_rank())
    expect_close(state, shared_among_atoms(exact_results(with_m_sites(state))), ACCURACY);
}

std::string tip4p(const std::string &splitting, const std::string &cutoffs = "8")
{
  return pair_style(splitting,
                    "lj/cut/tip4p/" + splitting + " 3 4 1 1 " + text(OM_LENGTH) + " " + cutoffs) +
         "kspace_style sog2d/tip4p " + text(ACCURACY) + "\n";
}

const std::string NO_DISPERSION = "pair_coeff * * 0 1\n";

struct Water : Named {
  System system;
  std::string script = "run 0";
  std::string preamble{};
};

std::vector<Water> waters()
{
  const std::string drift = "fix move all move linear 0.4 -0.3 0.2\n";
  const System roomy = salt_water().with_box(-3, 16);
  return {
      {{"Plain"}, salt_water()},
      {{"Tilted"}, salt_water(4)},
      {{"NetCharge"}, salt_water().add({5, 5, 13, 2})},
      {{"ShrinkWrapped"}, salt_water().with_boundary("p p s")},
      {{"CutInZ"}, salt_water(), "run 0", "processors 1 1 *"},
      {{"Drifting"}, roomy, drift + "run 11"},
      {{"Tiled"}, roomy, drift + "fix tiles all balance 3 0.9 rcb\nrun 7", "comm_style tiled"},
  };
}

using Tip4p = RowAndSplittingTest<Water>;

TEST_P(Tip4p, MatchesExplicitSites)
{
  const auto &[water, splitting] = GetParam();
  Simulation simulation;
  simulation.load(water.system, water.preamble);
  expect_exact_tip4p(simulation.measure(tip4p(splitting) + NO_DISPERSION + water.script));
}

RUN_ON_ROWS_AND_SPLITTINGS(Tip4p, waters());

using Tip4pRun = SplittingTest;

TEST_P(Tip4pRun, GivesExactForcesWhenNoEnergyIsWanted)
{
  Simulation simulation(salt_water(), tip4p(GetParam()) + NO_DISPERSION);
  expect_exact_tip4p(simulation.watch("run 2", 1).at(1));
}

TEST_P(Tip4pRun, IsVerifiedOnItsSites)
{
  Simulation simulation(salt_water(), tip4p(GetParam()) + NO_DISPERSION);
  const double error = number_after(simulation.run("kspace_modify verify 100\nrun 0"),
                                    "measured relative force error =");
  EXPECT_LE(error, ACCURACY);
  EXPECT_GE(error, ACCURACY / 100);
}

TEST_P(Tip4pRun, LosesNoForceOnARespaLevelOfItsOwn)
{
  expect_exact_tip4p(evaluate(salt_water(), tip4p(GetParam()) + NO_DISPERSION +
                                                "run_style respa 2 2 bond 1 pair 1 kspace 2"));
}

// The cutoff just reaches a row of oxygens, whose hydrogens may lie beyond it.
TEST_P(Tip4pRun, FindsTheHydrogensWhereGhostsGoByType)
{
  const System water = salt_water().shifted_by({-0.4, -0.4, 0});
  const std::string by_type = "neighbor 0 multi\ncomm_modify mode multi\n";
  std::vector<std::string> scripts{by_type,
                                   by_type + "comm_style tiled\ncomm_modify cutoff/multi 4 5",
                                   by_type + "neigh_modify collection/type 2 1*3 4"};
  if (SOG2D_LAMMPS_VERSION <= 20250722)
    scripts.emplace_back("neighbor 0 multi/old\ncomm_modify mode multi/old");
  const std::string styles = tip4p(GetParam(), "6.6") + NO_DISPERSION;
  for (const std::string &script : scripts) {
    SCOPED_TRACE(script);
    expect_exact_tip4p(evaluate(water, styles + script));
  }

  SCOPED_TRACE("asked for before there are types");
  Simulation writer(water, styles + by_type + "write_restart water.restart");
  MPI_Barrier(MPI_COMM_WORLD);
  Simulation reader;
  reader.run("neighbor 0 multi\nread_restart water.restart\n" + styles);
  expect_exact_tip4p(reader.measure());
}

RUN_ON_BOTH_SPLITTINGS(Tip4pRun);

TEST(Tip4pStyles, AgreeOnLennardJonesBetweenTheAtoms)
{
  const std::string coefficients = lennard_jones() + "pair_modify shift yes mix arithmetic";
  for (const std::string cutoffs : {"9 7", "5 8"}) {
    SCOPED_TRACE(cutoffs);
    expect_close(evaluate(salt_water(), tip4p("sog", cutoffs) + coefficients),
                 evaluate(salt_water(), tip4p("long", cutoffs) + coefficients), 2 * ACCURACY);
  }
}

TEST(Tip4pStyles, AreHeardByTallyComputes)
{
  Simulation simulation(salt_water(), tip4p("sog") + lennard_jones() + R"(
      compute heard all pe/tally all
      thermo_style custom step evdwl ecoul c_heard
      run 0)");
  EXPECT_NEAR(simulation.value("c_heard"), simulation.value("evdwl+ecoul"), 1e-8);
}

TEST(Tip4pStyles, RunUnchangedUnderTheSuffix)
{
  const std::string arguments = " 3 4 1 1 " + text(OM_LENGTH) + " 8\n";
  const std::vector<std::string> styles{"tip4p/long" + arguments + "pair_coeff * *",
                                        "lj/cut/tip4p/long" + arguments + NO_DISPERSION};
  for (const std::string &style : styles) {
    SCOPED_TRACE(style);
    Simulation simulation(salt_water(), tip4p("sog") + "suffix sog2d\npair_style " + style +
                                            "\nkspace_style pppm/tip4p 1e-6\nkspace_modify slab 3");
    expect_exact_tip4p(simulation.measure());
    EXPECT_TRUE(mentions(simulation.log(), {"u-series", "Total # of neighbors = 0"}));
  }
}

TEST(Tip4pStyles, OtherStockOnesMatchExplicitSites)
{
  const std::string arguments = " 3 4 1 1 " + text(OM_LENGTH) + " 8";
  const std::vector<std::pair<std::string, std::string>> styles{
      {"tip4p/long" + arguments, "pair_coeff * *"},
      {"lj/cut/tip4p/long/opt" + arguments, NO_DISPERSION},
      {"hybrid/overlay lj/cut 6 tip4p/long" + arguments,
       "pair_coeff * * tip4p/long\npair_coeff 3 3 lj/cut 0 1"}};
  for (const auto &[style, coefficients] : styles) {
    SCOPED_TRACE(style);
    expect_exact_tip4p(
        evaluate(salt_water(), tip4p("long") + pair_style("long", style) + coefficients));
  }
}

}  // namespace
}  // namespace sog2d::test
