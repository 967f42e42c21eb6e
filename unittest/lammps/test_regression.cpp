// Against stock Ewald with the slab correction, given enough vacuum to converge.

#include <algorithm>

#include "harness/cases.h"

namespace sog2d::test {
namespace {

// Where the polynomial erfc of the stock pair style ends the reference's accuracy.
constexpr double EWALD_FLOOR = 1e-7;

struct Sample : Named {
  System system;
};

std::vector<Sample> samples()
{
  return {{{"Ions"}, salt()},
          {{"NetCharge"}, charged_salt()},
          {{"ThinFilm"}, ions({20, 20}, 0.5, 30)},
          {{"Water"}, salt_water()}};
}

using Regression = RowAndSplittingTest<Sample>;

TEST_P(Regression, MatchesEwaldInForcesEnergyAndPerAtomEnergy)
{
  const auto &[sample, splitting] = GetParam();
  const State ewald = evaluate_with_ewald(sample.system, force_field("long"));
  Simulation simulation(sample.system, force_field(splitting));
  for (const double accuracy : {1e-4, splitting == "sog" ? 1e-10 : ACCURACY}) {
    SCOPED_TRACE(accuracy);
    expect_close(simulation.measure(sog2d_style(accuracy) + "run 0"), ewald,
                 std::max(accuracy, EWALD_FLOOR));
  }
}

RUN_ON_ROWS_AND_SPLITTINGS(Regression, samples());

// Shows that the two references, and the harness's units and signs, agree with each other.
TEST(References, ConvergedEwaldMatchesTheDirectSum)
{
  for (const Sample &sample : samples()) {
    SCOPED_TRACE(sample.name);
    expect_exact(
        evaluate_with_ewald(sample.system, pair_style("long", "coul/long 8") + "pair_coeff * *"),
        EWALD_FLOOR);
  }
}

// The total energy along a trajectory of a melt between walls, less its first value.
std::vector<double> energy_changes(const System &system, const std::string &solver)
{
  Simulation simulation(system, solver + R"(
      mass * 30
      velocity all create 1500 5 mom yes loop geom
      fix walls all wall/lj93 zlo EDGE 1 2.5 6 zhi EDGE 1 2.5 6
      fix_modify walls energy yes
      fix move all nve
      timestep 0.25
      run 0)");
  const double start = simulation.value("etotal");
  std::vector<double> changes(10);
  for (double &change : changes) {
    simulation.run("run 25 pre no post no");
    change = simulation.value("etotal") - start;
  }
  return changes;
}

TEST(Dynamics, ConservesEnergyAsWellAsConvergedEwald)
{
  const System melt = ions({12, 12}, 6, 20, 3).with_box(-3, 9);
  const double ewald =
      largest_magnitude(energy_changes(melt, force_field("long") + converged_ewald(melt)));
  EXPECT_LT(ewald, 0.05) << "the reference trajectory is too rough to show anything";
  for (const std::string splitting : {"sog", "long"}) {
    EXPECT_LT(largest_magnitude(energy_changes(melt, force_field(splitting) + sog2d_style())),
              1.1 * ewald)
        << splitting;
  }
}

}  // namespace
}  // namespace sog2d::test
