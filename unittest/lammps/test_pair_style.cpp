// What lj/cut/coul/sog shares with lj/cut/coul/long.

#include <fstream>
#include <sstream>

#include "harness/cases.h"

namespace sog2d::test {
namespace {

struct Feature : Named {
  std::string cutoffs;
  std::string script;
  std::string preamble{};
};

std::vector<Feature> features()
{
  const std::string partial = "special_bonds lj 0.001 0.5 1 coul 0.2 0.8333 1\n";
  const std::string small_hydrogen = "pair_coeff 3*4 4 0.1 0.8\n";
  return {
      {{"GeometricMixing"}, "8", ""},
      {{"ArithmeticMixing"}, "8", "pair_modify mix arithmetic"},
      {{"SixthPowerMixing"}, "8", "pair_modify mix sixthpower"},
      {{"ExplicitCrossTerm"}, "8", "pair_coeff 1*2 3 0.4 2.6"},
      {{"ShorterCoulombCutoff"}, "10 7", ""},
      {{"LongerCoulombCutoff"}, "5 9", ""},
      {{"PerPairCutoffs"}, "7", "pair_coeff 3 3 0.16 3.15 10\npair_coeff 1 3 0.2 2.7 4"},
      {{"Shift"}, "5 8", "pair_modify shift yes\npair_coeff 3 3 0.16 3.15 4"},
      {{"TailCorrection"}, "6 8", "pair_modify tail yes"},
      {{"SpecialBonds"}, "8", small_hydrogen, partial},
      {{"SpecialBondsAllOn"}, "8", small_hydrogen, "special_bonds lj/coul 1 1 1"},
      {{"NewtonOff"}, "8", "", "newton off"},
      {{"NewtonOffWithSpecialBonds"}, "9 7", small_hydrogen, partial + "newton off"},
      {{"NoTable"}, "8", "pair_modify table 0"},
      {{"NoFDotR"}, "8", "pair_modify nofdotr"},
      {{"NeighborsWithoutBins"}, "8", "neighbor 1 nsq"},
      {{"AdaptedEpsilon"},
       "8",
       "variable e equal 0.5\nfix adapt all adapt 1 pair lj/cut/coul/${splitting} epsilon 3 3 v_e"},
  };
}

std::string with_feature(const Feature &feature, const std::string &splitting)
{
  return "variable splitting string " + splitting + "\n" +
         pair_style(splitting, "lj/cut/coul/${splitting} " + feature.cutoffs) + lennard_jones() +
         feature.script + "\n";
}

using SharedFeature = testing::TestWithParam<Feature>;

TEST_P(SharedFeature, ActsAsInTheStockStyle)
{
  const Feature &feature = GetParam();
  Simulation simulation;
  simulation.load(salt_water(), feature.preamble);
  simulation.run(with_feature(feature, "sog") + sog2d_style(ACCURACY / 10));
  const State ours = simulation.measure();

  // The Coulomb virial with the stock pair style is tested against the direct sum elsewhere.
  const std::string stock = with_feature(feature, "long");
  expect_close(ours, evaluate_with_ewald(salt_water(), stock, feature.preamble), ACCURACY);
  expect_close(ours, evaluate(salt_water(), stock + sog2d_style(ACCURACY / 2), feature.preamble),
               ACCURACY);

  // Steps that want no energy take another loop.
  expect_close(simulation.watch("run 2", 1).at(1), ours, ACCURACY / 100);
}

RUN_ON_ROWS(SharedFeature, features());

TEST(PairStyle, SingleAddsUpToWhatComputeGives)
{
  const std::string local = SOG2D_LAMMPS_VERSION < 20240829 ? "" : "inputs local";
  for (const std::string table : {"12", "0"}) {
    SCOPED_TRACE("table " + table);
    Simulation simulation;
    simulation.load(salt_water(), "special_bonds lj 0 0.5 1 coul 0.3 0.6 1");
    simulation.run("pair_style lj/cut/coul/sog 6 8\n" + lennard_jones() + sog2d_style());
    simulation.run("pair_modify shift yes table " + table);
    simulation.run(R"(
        compute pairs all pair/local eng dist
        compute energy_sum all reduce sum c_pairs[1] )" +
                   local + R"(
        group one id 97
        group rest subtract all one
        compute on_one one group/group rest
        kspace_modify compute no
        run 0)");
    EXPECT_NEAR(simulation.value("c_energy_sum"), simulation.value("evdwl+ecoul"), 1e-8);
    EXPECT_NEAR(simulation.value("c_on_one[1]"), simulation.value("fx[97]"), 1e-10);
    EXPECT_NEAR(simulation.value("c_on_one[3]"), simulation.value("fz[97]"), 1e-10);
  }
}

TEST(PairStyle, KeepsDispersionAndCoulombEnergiesApart)
{
  const auto dispersion = [](const std::string &splitting) {
    return Simulation(salt_water(), force_field(splitting) + sog2d_style() + "run 0")
        .value("evdwl");
  };
  EXPECT_NEAR(dispersion("sog"), dispersion("long"), 1e-9);
}

TEST(PairStyle, NearFieldEndsSmoothlyAtTheCutoff)
{
  Simulation simulation(salt(), coulomb("sog", 1e-3) + R"(
      run 0
      pair_write 1 1 2 r 0.001 7.999999 near.table NEAR 1 1)");
  std::ostringstream table;
  if (is_first_rank()) table << std::ifstream("near.table").rdbuf();
  const std::string written = shared(table.str());
  std::istringstream rows(written.substr(written.find('\n', written.find("\nN 2") + 1)));
  double index = 0;
  double r = 0;
  double energy = 0;
  double force = 0;

  ASSERT_TRUE(rows >> index >> r >> energy >> force);
  EXPECT_NEAR(energy * r / COULOMB_CONSTANT, 1, 1e-3);
  ASSERT_TRUE(rows >> index >> r >> energy >> force);
  EXPECT_NEAR(energy / COULOMB_CONSTANT, 0, 1e-4);
  EXPECT_NEAR(force / COULOMB_CONSTANT, 0, 1e-4);
}

}  // namespace
}  // namespace sog2d::test
