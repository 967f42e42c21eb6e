// New plans are few, and are refused or warned of only for a reason.

#include "harness/cases.h"

namespace sog2d::test {
namespace {

using Plans = SplittingTest;

TEST_P(Plans, SettleUnderTrialInsertions)
{
  Simulation simulation(ions({30, 30}, 3, 4).with_box(-40, 40), coulomb(GetParam(), 1e-5) + R"(
      fix trials all widom 1 20 1 7 300 charge 1 full_energy
      compute_modify thermo_temp dynamic/dof yes)");
  const int new_plans = count_lines_with(simulation.run("run 30"), "SOG2D: new plan");
  EXPECT_GE(new_plans, 1);  // the trials land far outside the first plan
  EXPECT_LE(new_plans, 6);
}

TEST_P(Plans, AreNotNeededToDeleteDuplicatesOrToWriteData)
{
  System doubled = salt();
  for (const Site &site : salt().sites) doubled.add({site.x + 1e-7, site.y, site.z, site.q});
  Simulation simulation(doubled, coulomb(GetParam()) + R"(
      set atom 1*80 charge 1e30
      write_data doubled.data
      delete_atoms overlap 0.1 all all
      set group all charge 1)");
  EXPECT_EQ(simulation.value("atoms"), 40);
  expect_exact(simulation.measure(), ACCURACY);
}

TEST_P(Plans, TakeAWallWithoutPairsAsExcluded)
{
  System system = salt();
  add_sheet(system, 4, -3, 0.2, OXYGEN);
  const std::string style = "lj/cut/coul/" + GetParam();
  const State none =
      evaluate(system, pair_style(GetParam(), "hybrid " + style + " 8") + "pair_coeff * * " +
                           style + " 0 1\npair_coeff 3 3 none\n" + sog2d_style());
  State exact = exact_forces_and_energies(none);
  exact.forces.resize(40), exact.sites.resize(40);
  State of_ions = none;
  of_ions.forces.resize(40), of_ions.sites.resize(40);
  EXPECT_LT(force_error(of_ions, exact), ACCURACY);
}

TEST_P(Plans, GiveATestChargeItsFieldHoweverWeakItIs)
{
  Simulation simulation(salt().add({5, 6, 14, 1e-3}), coulomb(GetParam(), 1e-4));
  for (const double charge : {1e-3, 1e-6, -1e-10}) {
    const State state = simulation.measure("set atom 41 charge " + text(charge) + "\nrun 0");
    const Vec3 exact = exact_forces_and_energies(state).forces.back();
    for (int c = 0; c < 3; ++c)
      EXPECT_NEAR(state.forces.back()[c] / charge, exact[c] / charge, 3e-4) << charge;
  }
}

TEST_P(Plans, PutASystemWithoutChargesAtNoHeight)
{
  const std::string charges = "set type 1 charge ${q}\nset type 2 charge -${q}\nrun 0\n";
  Simulation simulation(salt().shifted_by({0, 0, 1e7}), coulomb(GetParam(), 1e-4));
  for (const char *charge : {"0", "1", "0", "1"})
    simulation.run(("variable q string " + std::string(charge) + "\n").append(charges));
  const State state = simulation.measure();
  EXPECT_LE(force_error(state, exact_forces_and_energies(state)), 1e-4);
}

RUN_ON_BOTH_SPLITTINGS(Plans);

TEST(Log, GivesTheAccuracyThatPppmWouldNameUnderADielectric)
{
  Simulation simulation(salt(), coulomb("sog", 1e-4) + "dielectric 80");
  const std::string log = simulation.run("run 0\nrun 0");
  EXPECT_EQ(count_lines_with(log, "pppm"), 1);
  EXPECT_TRUE(mentions(lines_with(log, "pppm"), {"1.25e-06", "0.008"}));
}

TEST(Log, NamesTheOrderThatMissesTheRequest)
{
  Simulation simulation(salt(), coulomb("sog", 1e-9) + "kspace_modify order 3");
  EXPECT_TRUE(mentions(warnings(simulation.run("run 0")), {"order 3", "remove"}));
}

}  // namespace
}  // namespace sog2d::test
