// Constant-potential electrodes, against ewald/electrode with the exact slab sum.

#include <cmath>
#include <cstddef>

#include "harness/cases.h"

namespace sog2d::test {
namespace {

constexpr int SIDE = 4;
constexpr double SPACING = 3;
constexpr double GAP = 14;
constexpr double ETA = 1.979;  // the reciprocal width of an electrode's Gaussian charges

enum ElectrodeType { BOTTOM = 3, TOP = 4 };

// Two uncharged square lattices, with ions between them.
System capacitor(int ion_count, double xy = 0)
{
  System system =
      ions({SIDE * SPACING, SIDE * SPACING, xy}, GAP - 6, ion_count).shifted_by({0, 0, 3});
  add_sheet(system, SIDE, 0, 0, BOTTOM);
  add_sheet(system, SIDE, GAP, 0, TOP);
  return system.with_box(-3, GAP + 3);
}

const std::string GROUPS = R"(
    group bottom type 3
    group top type 4
    group ions type 1 2
    variable eta equal 1.979
)";

std::string ours(const std::string &splitting)
{
  return coulomb(splitting) + "kspace_style sog2d/electrode " + text(ACCURACY) + GROUPS;
}

// The stock style would choose its waves for the initial charges, which may all be zero. Its sum
// over z is a quadrature, whose step is set by the vacuum.
constexpr double STOCK_G_EWALD = 0.5;
constexpr double STOCK_VACUUM_FACTOR = 2.5;

std::string stock()
{
  return coulomb("long") + "kspace_style ewald/electrode 1e-9\nkspace_modify kmax/ewald 8 8 33" +
         " gewald " + text(STOCK_G_EWALD) + " slab " + text(STOCK_VACUUM_FACTOR) + " slab ew2d" +
         GROUPS;
}

struct Cycle : Named {
  std::string fix;
  System system = capacitor(12);
  std::string preamble{};
};

// The threshold of cg bounds a squared residual. Much below 1e-13 that is rounding noise, on which
// the fix's iteration can diverge.
std::vector<Cycle> cycles()
{
  const std::string conp = "fix plates bottom electrode/conp -1 ${eta} couple top 1 ";
  const std::string conq = "fix plates bottom electrode/conq -0.5 ${eta} couple top 0.5 ";
  const std::string widths = R"(
      fix widths all property/atom d_eta ghost yes
      set group bottom d_eta 1.7
      set group top d_eta 2.1
      fix plates bottom electrode/conp -1 NULL couple top 1 eta d_eta )";
  const std::string piston = "\nfix piston top move linear 0.2 0.1 -0.4";
  return {
      {{"MatrixInverse"}, conp},
      {{"MatrixInverseSymmetric"}, conp + "symm on"},
      {{"MatrixConjugateGradient"}, conp + "algo mat_cg 1e-13 symm on"},
      {{"ConjugateGradient"}, conp + "algo cg 1e-13 symm on"},
      {{"TotalCharge"}, conp + "qtotal 0.7"},
      {{"ConstantCharge"}, conq},
      {{"ConstantChargeByConjugateGradient"}, conq + "algo cg 1e-13"},
      {{"Thermopotentiostat"},
       "fix plates bottom electrode/thermo -1 ${eta} couple top 1 temp 300 100 7 symm on"},
      {{"PerAtomWidths"}, widths + "symm on"},
      {{"PerAtomWidthsByConjugateGradient"}, widths + "symm on algo cg 1e-13"},
      {{"ElectrodeTypes"}, conp + "symm on etypes on"},
      {{"MovingElectrode"}, conp + "symm on algo cg 1e-13" + piston},
      {{"RisingVoltage"},
       "variable v equal 20*step\nfix plates bottom electrode/conp 0 ${eta} couple top v_v symm "
       "on"},
      {{"NoElectrolyte"}, conp + "symm on", capacitor(0)},
      {{"NoElectrolyteByConjugateGradient"}, conp + "symm on algo cg 1e-13", capacitor(0)},
      {{"ChargedElectrolyte"}, conp + "qtotal -1", capacitor(11)},
      {{"NewtonOff"}, conp + "symm on", capacitor(12), "newton off"},
      {{"CutInZ"}, conp + "symm on", capacitor(12), "processors 1 1 *"},
  };
}

struct Outcome {
  State state;
  double energy;  // with that of the fix, in the state's units
};

Outcome run_cycle(const Cycle &cycle, const std::string &solver)
{
  Simulation simulation;
  simulation.load(cycle.system, cycle.preamble);
  simulation.run(solver + cycle.fix + "\nfix drift ions move linear 0.5 -0.3 0.1");
  Outcome outcome{without_virials(simulation.measure("run 2")),
                  simulation.value("pe") / COULOMB_CONSTANT};
  outcome.state.atom_energies.clear();  // the stock ew2d sum does not give each atom its share
  return outcome;
}

// Even with ew2d, the stock style subtracts the energy of a background that neutralises its padded
// box. That depends on g_ewald and is no part of the slab's energy.
Outcome stock_outcome(const Cycle &cycle)
{
  Outcome outcome = run_cycle(cycle, stock());
  double net_charge = 0;
  for (const Site &site : outcome.state.sites) net_charge += site.q;
  const System &box = cycle.system;
  const double volume = box.cell.area() * (box.z_high - box.z_low) * STOCK_VACUUM_FACTOR;
  const double background = PI * square(net_charge / STOCK_G_EWALD) / (2 * volume);
  outcome.energy += background;
  outcome.state.energy = outcome.state.energy.value() + background;
  return outcome;
}

using Electrode = testing::TestWithParam<Cycle>;

TEST_P(Electrode, MatchesEwaldInChargesEnergyAndForces)
{
  const Outcome expected = stock_outcome(GetParam());
  const auto atoms = static_cast<double>(expected.state.sites.size());
  for (const std::string splitting : {"sog", "long"}) {
    SCOPED_TRACE(splitting);
    const Outcome actual = run_cycle(GetParam(), ours(splitting));
    expect_close(actual.state, expected.state, ACCURACY);
    EXPECT_NEAR(actual.energy, expected.energy, ENERGY_ALLOWANCE * ACCURACY * atoms);
    double squares = 0;
    for (std::size_t i = 0; i < actual.state.sites.size(); ++i) {
      squares += square(actual.state.sites[i].q - expected.state.sites[i].q);
    }
    EXPECT_LE(std::sqrt(squares / atoms), ACCURACY);
  }
}

RUN_ON_ROWS(Electrode, cycles());

using PlateCapacitor = SplittingTest;

TEST_P(PlateCapacitor, HasItsAnalyticCapacitance)
{
  // A plate's atoms feel the field between the plates, their own Gaussian, and their lattice.
  constexpr double SQUARE_LATTICE_SUM = -3.900264920001955;  // 4 zeta(1/2) beta(1/2)
  constexpr double VOLT = 23.060549 / COULOMB_CONSTANT;
  const double own = ETA * std::sqrt(2 / PI) + SQUARE_LATTICE_SUM / SPACING;
  const double charge = 2 * VOLT / (4 * PI * GAP / square(SPACING) + 2 * own);

  // A tilt by a whole cell describes the same plates.
  for (const double xy : {0.0, SPACING * SIDE}) {
    for (const std::string algorithm : {"mat_inv", "cg 1e-13"}) {
      SCOPED_TRACE(algorithm + ", tilt " + text(xy));
      const State state = evaluate(
          capacitor(0, xy),
          ours(GetParam()) +
              "fix plates bottom electrode/conp -1 ${eta} couple top 1 symm on algo " + algorithm);
      for (std::size_t i = 0; i < state.sites.size(); ++i) {
        EXPECT_NEAR(state.sites[i].q, state.types[i] == TOP ? charge : -charge, 1e-4 * charge);
      }
    }
  }
}

TEST_P(PlateCapacitor, NeedsTheElectrodeStyle)
{
  Simulation simulation(capacitor(4), coulomb(GetParam()) + GROUPS);
  EXPECT_TRUE(
      mentions(simulation.refusal("fix plates bottom electrode/conp -1 ${eta} couple top 1\nrun 0"),
               {"sog2d/electrode"}));
}

TEST_P(PlateCapacitor, NeedsASingleCoulombSubStyle)
{
  const std::string style = "coul/" + GetParam();
  Simulation simulation(capacitor(4), ours(GetParam()) + "pair_style hybrid " + style + " 8 " +
                                          style + " 8\npair_coeff * * " + style +
                                          " 1\npair_coeff 1 1 " + style + " 2");
  EXPECT_TRUE(
      mentions(simulation.refusal("fix plates bottom electrode/conp -1 ${eta} couple top 1\nrun 0"),
               {"one Coulomb sub-style"}));
}

TEST_P(PlateCapacitor, StyleIsPlainSog2dWithoutTheFix)
{
  expect_exact(evaluate(charged_salt(), ours(GetParam())), ACCURACY);
}

RUN_ON_BOTH_SPLITTINGS(PlateCapacitor);

}  // namespace
}  // namespace sog2d::test
