// Under the suffix, an input is never less accurate than it was.

#include "harness/cases.h"

namespace sog2d::test {
namespace {

struct Tuned : Named {
  std::string solver;
};

std::vector<Tuned> tunings()
{
  const std::string pppm = "kspace_style pppm 1e-2\nkspace_modify slab 6 ";
  return {
      {{"Mesh"}, pppm + "mesh 24 24 144"},
      {{"CoarserMesh"}, pppm + "mesh 12 12 72"},
      {{"MeshAndOrder"}, pppm + "mesh 20 20 120 order 7"},
      {{"MeshAndGEwald"}, pppm + "mesh 24 24 144 gewald 0.4"},
      {{"Order"}, pppm + "order 7"},
      {{"OrderAndGEwald"}, pppm + "order 7 gewald 0.4"},
      {{"Waves"}, "kspace_style ewald 1e-2\nkspace_modify slab 6 gewald 0.42 kmax/ewald 8 8 48"},
  };
}

using HandSet = testing::TestWithParam<Tuned>;

TEST_P(HandSet, SettingsAreMatchedAndNotOutdoneByFar)
{
  const std::string warm = "displace_atoms cations random 0.2 0.2 0.2 3\n";
  const std::string input = warm + "pair_style coul/long 8\npair_coeff * *\n" + GetParam().solver;
  for (const System &system : {salt(), salt_water(), rock_salt(6, 4, 2.82).with_box(-2, 11)}) {
    SCOPED_TRACE(system.sites.size());
    const State stock = evaluate(system, input);
    const State exact = exact_forces_and_energies(stock);
    Simulation simulation(system, SUFFIX + input);
    const double ours = force_error(simulation.measure(), exact);
    EXPECT_NE(logged_plan(simulation.log()), "");
    EXPECT_EQ(warnings(simulation.log()), "");
    EXPECT_LE(ours, force_error(stock, exact));
    EXPECT_GE(ours, force_error(stock, exact) / 50);
  }
}

RUN_ON_ROWS(HandSet, tunings());

TEST(FaintCharges, KeepWhatTheFirstMeshOfPppmGaveThem)
{
  const System faint = salt().with_charges_times(0.01);
  const std::string input =
      "pair_style coul/long 8\npair_coeff * *\nkspace_style pppm 1e-4\nkspace_modify slab 6";
  const State stock = evaluate(faint, input);
  const State exact = exact_forces_and_energies(stock);
  Simulation simulation(faint, SUFFIX + input);
  EXPECT_LE(force_error(simulation.measure(), exact), force_error(stock, exact));

  const State grown = simulation.measure(
      "variable q equal 0.01+step/5\nfix grow cations adapt 1 atom charge v_q\nrun 5");
  EXPECT_FALSE(mentions(warnings(simulation.log()), {"kspace style"}));
  EXPECT_LE(force_error(grown, exact_forces_and_energies(grown)), 1e-4);
}

TEST(HandSetWaves, AreMatchedWithTheGEwaldThatEwaldChooses)
{
  const std::string input = R"(
      dielectric 80
      pair_style coul/long 25
      pair_coeff * *
      kspace_style ewald 1e-3
      kspace_modify slab 6 kmax/ewald 10 10 36)";
  const System dilute = ions({100, 100}, 56, 40, 5);
  const State stock = evaluate(dilute, input);
  const State converged = evaluate(dilute, "dielectric 80\n" + coulomb("sog", 1e-10, 25));
  EXPECT_LE(force_error(evaluate(dilute, SUFFIX + input), converged),
            force_error(stock, converged));
}

TEST(HandSetTail, IsMatched)
{
  const std::string styles =
      "pair_style lj/long/coul/long long off 8\n" + lennard_jones() + "pair_modify table/disp 0\n";
  const std::string loose = styles +
                            "kspace_style pppm/disp 1e-2\n"
                            "kspace_modify force/disp/real 1 force/disp/kspace 1\n";
  const std::string tuned =
      loose + "kspace_modify mesh/disp 32 32 192 order/disp 7 gewald/disp 0.55\n";
  const System slab = salt().with_box(-1, 13);
  const State converged = evaluate(slab, styles + sog2d_style(1e-12));
  const auto our_error = [&](const std::string &input) {
    return force_error(evaluate(slab, SUFFIX + input + "kspace_modify slab 6"), converged);
  };
  // Without a Coulomb term, the stock slab correction reads a net charge that was never summed. So
  // the same vacuum is put in a periodic box.
  const double stock =
      force_error(evaluate(salt().with_box(-1, 83).with_boundary("p p p"), tuned), converged);
  EXPECT_LE(our_error(tuned), stock);
  EXPECT_GT(our_error(loose), stock);
}

TEST(HandSetMesh, KeepsItsPlanFromRunToRunAndFollowsGrowingCharges)
{
  Simulation simulation(salt(), SUFFIX + R"(
      pair_style coul/long 8
      pair_coeff * *
      kspace_style pppm 1e-3
      kspace_modify slab 3 mesh 24 24 72
      run 0)");
  EXPECT_TRUE(mentions(simulation.log(), {"would have been more accurate"}));
  EXPECT_EQ(logged_plan(simulation.run("change_box all x scale 1.01 remap\nrun 0")), "");
  simulation.run("variable q equal 1+step^2\nfix grow cations adapt 1 atom charge v_q\nrun 10");
  EXPECT_FALSE(mentions(warnings(simulation.log()), {"misses"}));
}

const std::string FINE_MESH =
    "pair_style coul/long 8\npair_coeff * *\nkspace_style pppm 1e-3\n"
    "kspace_modify slab 6 mesh 20 20 120\n";

TEST(HandSetMesh, IsMatchedAfterTheChargesHaveFallen)
{
  const std::string run = R"(
      variable plus equal 0.1+0.9*(step<3)
      variable minus equal -v_plus
      group anions type 2
      fix plus cations adapt 1 atom charge v_plus
      fix minus anions adapt 1 atom charge v_minus
      run 300)";
  const State stock = Simulation(salt(), FINE_MESH).measure(run);
  const State exact = exact_forces_and_energies(stock);
  EXPECT_LE(force_error(Simulation(salt(), SUFFIX + FINE_MESH).measure(run), exact),
            force_error(stock, exact));
}

TEST(HandSetMesh, KeepsItsPlanWhileMostChargesFadeAndReturn)
{
  const Simulation simulation(salt(), SUFFIX + FINE_MESH + R"(
      group plus id 3:40:2
      group minus id 4:40:2
      variable plus equal abs(1-step/10)
      variable minus equal -v_plus
      fix plus plus adapt 1 atom charge v_plus
      fix minus minus adapt 1 atom charge v_minus
      run 20)");
  EXPECT_FALSE(mentions(warnings(simulation.log()), {"kspace style"}));
  EXPECT_NE(logged_plan(simulation.log()), "");
  EXPECT_LE(count_lines_with(simulation.log(), "SOG2D: new plan"), 1);
}

TEST(HandSetMesh, KeepsOneEnergyWhenItsErrorIsEstimatedAnew)
{
  const System film = rock_salt(8, 3, 3).add({3, 4, 10, 1}, OXYGEN).with_box(-1, 70);
  Simulation simulation(film, SUFFIX + FINE_MESH + R"(
      kspace_modify slab 3 mesh 20 20 180
      group probe type 3
      displace_atoms all random 0.2 0.2 0.2 3
      run 0)");
  const double before = simulation.value("pe");
  EXPECT_TRUE(mentions(simulation.run("displace_atoms probe move 0 0 55\nrun 0"),
                       {"would have been more accurate", "SOG2D initialization"}));
  simulation.run("displace_atoms probe move 0 0 -55\nrun 0");
  EXPECT_NEAR(simulation.value("pe"), before, 0.02);
}

}  // namespace
}  // namespace sog2d::test
