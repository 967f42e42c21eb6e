// Bulks, wires, clusters, and slabs that are open in x or y.

#include <cmath>
#include <string>
#include <vector>

#include "harness/cases.h"

namespace sog2d::test {
namespace {

// Without this, so few charges in a cluster would be summed pair by pair.
const std::string WITH_MESH = "kspace_modify window kb\n";

struct Boundary : Named {
  std::string faces;
  Vec3 tilts{};

  [[nodiscard]] System around(System system) const
  {
    return system.opened_to(faces).with_tilts(tilts[0], tilts[1], tilts[2]);
  }
};

std::vector<Boundary> boundaries()
{
  return {{{"Bulk"}, "p p p"},
          {{"TiltedBulk"}, "p p p", {5, -6, 4}},
          {{"SlabOpenInX"}, "f p p", {0, 0, 5}},
          {{"SlabOpenInY"}, "p s p", {0, -4, 0}},
          {{"WireAlongX"}, "p f m"},
          {{"WireAlongY"}, "s p s"},
          {{"WireAlongZ"}, "f f p"},
          {{"Cluster"}, "f s f"}};
}

using Box = testing::TestWithParam<Boundary>;

TEST_P(Box, GivesEveryResultWithANetChargeInBothSplittings)
{
  const System system = GetParam().around(charged_salt());
  for (const auto &[splitting, accuracy] : {std::pair("sog", 1e-9), {"sog", 1e-4}, {"long", 1e-6}})
    expect_exact(evaluate(system, coulomb(splitting, accuracy) + WITH_MESH), accuracy);
}

TEST_P(Box, ServesTip4pWater)
{
  const State state =
      evaluate(GetParam().around(salt_water()),
               "pair_style tip4p/sog 3 4 1 1 " + text(OM_LENGTH) +
                   " 8\npair_coeff * *\nkspace_style sog2d/tip4p 1e-6\n" + WITH_MESH);
  if (is_first_rank())
    expect_close(state, shared_among_atoms(exact_forces_and_energies(with_m_sites(state))),
                 ACCURACY);
}

TEST_P(Box, IsVerifiedWithItsDispersion)
{
  Simulation simulation(GetParam().around(salt()),
                        force_field("sog") + sog2d_style() + WITH_MESH +
                            "kspace_modify dispersion yes verify 10\nrun 0");
  EXPECT_LE(verified_error(simulation.log()), ACCURACY);
  EXPECT_GE(verified_error(simulation.log()), ACCURACY / 100);
}

TEST_P(Box, HoldsOnAnyLayoutOfRanks)
{
  if (rank_count() == 1) GTEST_SKIP() << "needs several ranks";
  for (const auto &[preamble, balance] :
       {std::pair("processors * 1 1", ""),
        {"processors 1 * 1", ""},
        {"processors 1 1 *", ""},
        {"processors * * *", "fix balance all balance 2 0.9 shift xyz 10 1"},
        {"comm_style tiled", "fix balance all balance 2 0.9 rcb"}}) {
    SCOPED_TRACE(preamble);
    Simulation simulation;
    simulation.load(GetParam().around(ions({16, 14}, 12, 15)), preamble);
    simulation.run(coulomb("sog", 1e-5) + WITH_MESH + "fix move all move linear 0.5 -0.4 0.3\n" +
                   balance);
    expect_exact(simulation.measure("run 5"), 1e-5);
  }
}

TEST_P(Box, TakesAMeshInItsOwnAxes)
{
  Simulation simulation(GetParam().around(salt()),
                        coulomb("sog", 1e-3) + "kspace_modify mesh 40 48 60");
  expect_exact(simulation.measure(), 1e-3);
  EXPECT_TRUE(mentions(logged_plan(simulation.log()),
                       {GetParam().name.rfind("Slab", 0) == 0 ? " 60" : "mesh 40 48 60"}));
}

TEST_P(Box, HasForcesThatAreTheGradientOfItsEnergy)
{
  constexpr double STEP = 1e-4;
  Simulation simulation(GetParam().around(charged_salt()),
                        coulomb("sog", 1e-3) + WITH_MESH + "group one id 7\nrun 0");
  for (const std::string axis : {"x", "y", "z"}) {
    const auto energy_after = [&](double step) {
      std::string move = "displace_atoms one move";
      for (const char *each : {"x", "y", "z"}) move += " " + text(axis == each ? step : 0);
      simulation.run(move + " units box\nrun 0");
      return simulation.value("pe");
    };
    const double ahead = energy_after(STEP), behind = energy_after(-2 * STEP);
    energy_after(STEP);
    EXPECT_NEAR(simulation.value("f" + axis + "[7]"), (behind - ahead) / (2 * STEP), 1e-6);
  }
}

TEST_P(Box, GivesTheForceBetweenGroups)
{
  Simulation simulation(GetParam().around(charged_salt()), coulomb("sog") + WITH_MESH + R"(
      group rest subtract all cations
      compute between cations group/group rest kspace yes
      thermo_style custom c_between[*]
      run 0)");
  for (int c = 0; c < 3; ++c)
    EXPECT_NEAR(simulation.value("c_between[" + std::to_string(c + 1) + "]"),
                simulation.value(std::string("fcm(cations,") + "xyz"[c] + ")"),
                20 * ACCURACY * COULOMB_CONSTANT);
}

RUN_ON_ROWS(Box, boundaries());

TEST(Boundaries, ChangeBetweenRunsWithOneSolver)
{
  Simulation simulation(salt().opened_to("f f f"), coulomb("sog"));
  for (const std::string faces : {"p p p", "p p f", "p f p", "s p s", "f f f", "p p p"}) {
    SCOPED_TRACE(faces);
    simulation.run("change_box all x final 0 24 y final 0 22 boundary " + faces + " units box");
    expect_exact(simulation.measure(), ACCURACY);
  }
}

TEST(Bulk, FollowsABarostatInAllSixComponents)
{
  Simulation simulation(salt().opened_to("p p p").with_tilts(3, -2, 1), coulomb("sog", 1e-5) + R"(
      mass * 1000
      velocity all create 300 7
      fix squeeze all npt temp 300 300 1000 x 3e4 3e4 1000 y -3e4 -3e4 1000 z 2e4 2e4 1000 &
          xy 3e4 3e4 1000 xz -3e4 -3e4 1000 yz 3e4 3e4 1000)");
  const State state = simulation.measure("run 40");
  EXPECT_GT(std::abs(state.cell.yz - 1), 0.2);
  expect_exact(state, 1e-5);
}

TEST(Bulk, FollowsAShearThroughItsFlips)
{
  Simulation simulation(salt().opened_to("p p p").with_tilts(0, 1, 0),
                        coulomb("sog") + "fix shear all deform 1 xz final 30");
  const std::vector<State> states = simulation.watch("run 60", 5);
  for (const State &state : states) expect_exact(state, ACCURACY);
  EXPECT_LT(states.back().cell.xz, 0);
}

TEST(Bulk, HasAPressureThatIsTheSlopeOfItsEnergy)
{
  constexpr double STRAIN = 1e-5;
  Simulation simulation(charged_salt().opened_to("p p p").with_tilts(5, -6, 4),
                        coulomb("sog", 1e-3));
  const State middle = simulation.measure();
  const auto energy_at = [&](double xz) {
    return simulation.measure("change_box all xz final " + text(xz) + " remap units box\nrun 0")
        .energy.value();
  };
  const double shift = STRAIN * middle.cell.lz;
  EXPECT_NEAR(middle.virial.value()[4],
              (energy_at(-6 - shift) - energy_at(-6 + shift)) / (2 * STRAIN), 1e-7);
}

TEST(Bulk, KeepsItsEnergyWhenAtomsWrap)
{
  Simulation simulation(
      charged_salt().opened_to("p p p").with_tilts(5, -6, 4),
      coulomb("sog", 1e-3) +
          "kspace_modify precision double\nfix move all move linear 0.7 -0.9 1.1");
  const double before = simulation.measure().energy.value();
  EXPECT_NEAR(simulation.measure("run 30").energy.value(), before, 1e-11);
}

TEST(Wire, HasItsZeroOfPotentialAtOneAngstromInAnyUnits)
{
  const System system = charged_salt().opened_to("p f f");
  const State state = evaluate(System(system).with_units("nano"), coulomb("sog", ACCURACY, 0.8));
  expect_exact(state, ACCURACY);
}

TEST(Wire, TakesANetChargeDespiteTheKeyword)
{
  Simulation simulation(charged_salt().opened_to("f f p"), coulomb("sog") + "kspace_modify wire 3");
  expect_exact(simulation.measure(), ACCURACY);
  EXPECT_TRUE(mentions(simulation.log(), {"wire is not needed"}));
}

TEST(Cluster, EvaporatesInFewPlans)
{
  Simulation simulation(ions({30, 30}, 30, 1500, 2).opened_to("s s s"), coulomb("sog", 1e-5) + R"(
      group vapour id 1:1500:30
      variable out_x atom x-19
      variable out_y atom y-19
      variable out_z atom z-15
      velocity vapour set v_out_x v_out_y v_out_z units box
      velocity all set 3 -2 1 sum yes units box
      timestep 0.05
      fix move all nve/noforce)");
  std::vector<State> states = simulation.watch("run 400", 100);
  EXPECT_GT(simulation.value("lx"), 500);
  EXPECT_LE(count_lines_with(simulation.log(), "new plan"), 4);
  EXPECT_EQ(count_lines_with(simulation.log(), "no mesh"), 0);
  for (const State &state : states) expect_exact(state, 1e-5);
  expect_exact(simulation.measure(), 1e-5);
}

TEST(Cluster, LosesAnIonToAnyDistanceWhileItIsSortedAndBalanced)
{
  Simulation simulation(salt().opened_to("s s s"), coulomb("sog", 1e-5) + R"(
      atom_modify sort 10 0
      neigh_modify every 1 delay 0 check no
      group gone id 1
      velocity gone set 400 400 400 units box
      timestep 1
      fix move gone nve/noforce
      fix even all balance 20 1.1 shift xyz 5 1.1)");
  expect_exact(simulation.measure("run 100"), 1e-5);
  EXPECT_GT(simulation.value("lx"), 30000);
  expect_exact(simulation.measure("atom_modify sort 10 1\nrun 0"), 1e-5);
}

TEST(Cluster, DrawsNoWarningForANetCharge)
{
  Simulation simulation(charged_salt().opened_to("f f f"), coulomb("sog"));
  expect_exact(simulation.measure(), 1e-10);
  EXPECT_EQ(warnings(simulation.log()), "");
}

}  // namespace
}  // namespace sog2d::test
