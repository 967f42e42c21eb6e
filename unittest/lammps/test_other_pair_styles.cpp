// Stock pair styles, hybrids and coul/sog.

#include "harness/cases.h"
#include "reference/exact_sum.h"

namespace sog2d::test {
namespace {

struct ForceField : Named {
  std::string style;
  std::string coefficients;
  std::string preamble{};
};

std::string script(const ForceField &field, const std::string &splitting)
{
  return "variable splitting string " + splitting + "\n" + pair_style(splitting, field.style) +
         field.coefficients + "\n";
}

void expect_as_with_ewald(const ForceField &field, const std::string &splitting)
{
  const System system = salt_water();
  expect_close(evaluate(system, script(field, splitting) + sog2d_style(), field.preamble),
               evaluate_with_ewald(system, script(field, "long"), field.preamble), ACCURACY);
}

std::vector<ForceField> stock_styles()
{
  const std::string buckingham = "pair_coeff * * 900 0.25 3";
  return {
      {{"CoulombAlone"}, "coul/long 8", "pair_coeff * *"},
      {{"Charmm"}, "lj/charmm/coul/long 6 7 8", lennard_jones()},
      {{"CharmmForceSwitched"}, "lj/charmmfsw/coul/long 6 8", lennard_jones()},
      {{"Buckingham"}, "buck/coul/long 6 8", buckingham},
      {{"Born"}, "born/coul/long 8", "pair_coeff * * 5 0.3 2 3 1"},
      {{"SoftCore"}, "lj/cut/coul/long/soft 2 0.5 10 8", "pair_coeff * * 0.1 1.5 1"},
      {{"LjLongForCoulombOnly"}, "lj/long/coul/long cut long 8", lennard_jones()},
      {{"BuckLongForCoulombOnly"}, "buck/long/coul/long cut long 8", buckingham},
      {{"Opt"}, "lj/cut/coul/long/opt 8", lennard_jones()},
      {{"OptBySuffix"}, "lj/charmm/coul/long 6 8", lennard_jones(), "suffix opt"},
  };
}

using StockStyle = testing::TestWithParam<ForceField>;

TEST_P(StockStyle, WorksAsWithEwald)
{
  expect_as_with_ewald(GetParam(), "long");
}

RUN_ON_ROWS(StockStyle, stock_styles());

std::vector<ForceField> hybrids()
{
  const std::string coulomb_for_all = "pair_coeff * * coul/${splitting}\n";
  return {
      {{"CoulombAlone"}, "coul/${splitting} 8", "pair_coeff * *"},
      {{"CoulombAloneWithSpecialBonds"},
       "coul/${splitting} 8",
       "pair_coeff * *",
       "newton off\nspecial_bonds coul 0.3 0.6 1"},
      {{"Overlay"},
       "hybrid/overlay morse 10 coul/${splitting} 8",
       coulomb_for_all + "pair_coeff 1*3 1*3 morse 0.2 1.5 3"},
      {{"OverlayWithSuffix"},
       "hybrid/overlay lj/cut 6 coul/${splitting} 8",
       coulomb_for_all + "pair_coeff 3 3 lj/cut 0.16 3.15",
       "suffix opt"},
      {{"BesideAStockStyle"},
       "hybrid coul/${splitting} 8 buck/long/coul/long cut long 8",
       coulomb_for_all + "pair_coeff 1 2 buck/long/coul/long 900 0.25 3\npair_modify table 0"},
      {{"TwoCoulombStyles"},
       "hybrid coul/${splitting} 8 lj/cut/coul/${splitting} 9 8",
       coulomb_for_all + "pair_coeff 1*3 1*3 lj/cut/coul/${splitting} 0.1 2.8"},
      {{"OneStyleTwice"},
       "hybrid coul/${splitting} 8 coul/${splitting} 8",
       "pair_coeff * * coul/${splitting} 1\npair_coeff 3 3*4 coul/${splitting} 2"},
      {{"UnchargedTypeWithoutCoulomb"},
       "hybrid coul/${splitting} 8 lj/cut 8",
       coulomb_for_all + "pair_coeff 1 * lj/cut 0.1 2\nset type 1 charge 0"},
      {{"Scaled"},
       "hybrid/scaled 0.5 morse 6 1 coul/${splitting} 8",
       coulomb_for_all + "pair_coeff 3 3 morse 0.2 1.5 3"},
  };
}

using Hybrid = RowAndSplittingTest<ForceField>;

TEST_P(Hybrid, WorksAsWithEwald)
{
  expect_as_with_ewald(std::get<0>(GetParam()), std::get<1>(GetParam()));
}

RUN_ON_ROWS_AND_SPLITTINGS(Hybrid, hybrids());

using SubStyles = SplittingTest;

TEST_P(SubStyles, AllFollowANewPlan)
{
  const ForceField field{{}, "hybrid coul/${splitting} 8 lj/cut/coul/${splitting} 8", R"(
      pair_coeff * * coul/${splitting}
      pair_coeff 1 2 lj/cut/coul/${splitting} 0 1
      variable q equal 0.1+step/2
      fix change cations adapt 1 atom charge v_q)"};
  Simulation simulation(faint_salt(), script(field, GetParam()) + sog2d_style());
  expect_exact(simulation.measure("run 4"), ACCURACY);
  EXPECT_TRUE(mentions(simulation.log(), {"new plan"}));
}

TEST_P(SubStyles, CoulombAloneIsScaledWithKspaceByFixAdapt)
{
  const ForceField field{{}, "coul/${splitting} 8", R"(
      pair_coeff * *
      variable scale equal 0.25
      fix change all adapt 1 pair coul/${splitting} scale * * v_scale kspace v_scale)"};
  State state = evaluate(charged_salt(), script(field, GetParam()) + sog2d_style());
  for (Site &site : state.sites) site.q /= 2;
  expect_exact(state, ACCURACY);
}

RUN_ON_BOTH_SPLITTINGS(SubStyles);

TEST(CoulombAlone, ServesPairsOfTypesThatAreMixed)
{
  expect_exact(evaluate(salt(),
                        "pair_style coul/sog 8\npair_coeff 1 1\npair_coeff 2 2\n"
                        "pair_coeff 3 3\npair_coeff 4 4\n" +
                            sog2d_style()),
               ACCURACY);
}

using PartialNearField = SplittingTest;

// What is left of an excluded pair's energy depends on the splitting, and must not enter the
// difference between two energies of one step.
TEST_P(PartialNearField, AddsNothingToTheEnergyOfChargingAnotherAtom)
{
  const auto energy_of_charging = [](const std::string &exclusion) {
    Simulation simulation(salt_water().add({8, 7, 11, 0}),
                          coulomb(GetParam(), 1e-5) + exclusion + R"(
        variable last equal atoms
        group ion id ${last}
        variable added equal 9
        compute charging ion fep 300 atom charge 1*2 v_added
        thermo_style custom c_charging[1]
        run 0)");
    EXPECT_TRUE(mentions(simulation.log(), {"new plan"}));
    return simulation.value("c_charging[1]");
  };
  const double plain = energy_of_charging("");
  EXPECT_NEAR(energy_of_charging("neigh_modify exclude type 3 4"), plain, 0.5);

  const System charged = salt_water().add({8, 7, 11, 9});
  const double exact =
      exact_energy(charged.cell, charged.sites) - exact_energy(charged.cell, salt_water().sites);
  EXPECT_NEAR(plain, exact * COULOMB_CONSTANT, 0.5);
}

TEST_P(PartialNearField, HoldsAnOutgrownSplittingOnlyUntilTheNextRun)
{
  constexpr double LOOSE = 1e-5;  // the stock erfc must allow it for charges beyond the reserve
  for (const std::string omission : {"exclude type 3 4", "include everyone"}) {
    SCOPED_TRACE(omission);
    Simulation simulation;
    simulation.load(salt().with_charges_times(0.01), "atom_modify first everyone");
    simulation.run(coulomb(GetParam(), LOOSE) + "group everyone type 1:4\nneigh_modify " +
                   omission + "\nvariable growth equal " + (GetParam() == "sog" ? "4" : "2") + R"(
        variable q equal 0.01+v_growth*step
        fix change cations adapt 1 atom charge v_q
        run 4)");
    EXPECT_TRUE(mentions(warnings(simulation.log()), {"start a new run"}));
    expect_exact(simulation.measure("unfix change\nrun 0"), LOOSE);
  }
}

TEST_P(PartialNearField, TakesASplittingForTheChargesOfTheFirstStep)
{
  Simulation simulation(salt().with_charges_times(0.01), coulomb(GetParam()) + R"(
      neigh_modify exclude type 3 4
      variable q equal 2
      fix change cations adapt 1 atom charge v_q)");
  expect_exact(simulation.measure("run 2"), ACCURACY);
}

RUN_ON_BOTH_SPLITTINGS(PartialNearField);

TEST(StockTable, WorksWithTheGEwaldOfItsFile)
{
  Simulation simulation(salt(), coulomb("long") + R"(
      kspace_modify gewald 0.45
      run 0
      shell rm -f erfc.table
      pair_write 1 1 3000 r 1 8 erfc.table LIKE 1 1
      pair_write 1 2 3000 r 1 8 erfc.table UNLIKE 1 -1
      pair_style table spline 3000 pppm
      pair_coeff * * erfc.table LIKE
      pair_coeff 1 2 erfc.table UNLIKE
      kspace_style sog2d 1e-5)");
  expect_exact(simulation.measure("kspace_modify gewald 0.45\nrun 0"), 1e-5);
  EXPECT_TRUE(mentions(simulation.refusal("kspace_modify gewald 0\nrun 0"), {"table", "gewald"}));
}

TEST(StockLimits, DefaultTableServesOrdinaryRequests)
{
  Simulation simulation(salt_water(),
                        "pair_style coul/long 8\npair_coeff * *\n" + sog2d_style(1e-5));
  expect_exact(simulation.measure(), 1e-5);
  EXPECT_EQ(warnings(simulation.log()), "");
}

TEST(StockLimits, TableFollowsANewPlan)
{
  Simulation simulation(faint_salt(), R"(
      pair_style coul/long 8
      pair_coeff * *
      kspace_style sog2d 1e-5
      variable q equal 0.1+step/2
      fix change cations adapt 1 atom charge v_q)");
  expect_exact(simulation.measure("run 4"), 1e-5);
  EXPECT_TRUE(mentions(simulation.log(), {"new plan"}));
}

TEST(StockLimits, RequestsBeyondThemDrawAWarning)
{
  const auto drawn = [](const std::string &table, double accuracy) {
    const Simulation simulation(
        salt(), coulomb("long", accuracy) + "pair_modify table " + table + "\nrun 0");
    return warnings(simulation.log());
  };
  EXPECT_TRUE(mentions(drawn("0", 1e-10), {"erfc"}));
  EXPECT_TRUE(mentions(drawn("8", 1e-6), {"table"}));
  EXPECT_EQ(drawn("0", 1e-6), "");
}

}  // namespace
}  // namespace sog2d::test
