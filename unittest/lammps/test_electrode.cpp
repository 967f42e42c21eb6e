// Constant-potential electrodes, against ewald/electrode with the exact slab sum.

#include <cmath>
#include <cstddef>
#include <utility>

#include "harness/capacitor.h"
#include "harness/cases.h"

namespace sog2d::test {
namespace {

struct Cycle : Named {
  std::string fix;
  System system = capacitor(12);
  std::string preamble{};
};

// The threshold of cg bounds a squared residual. Much below 1e-13 that is rounding noise, on which
// the fix's iteration can diverge.
std::vector<Cycle> cycles()
{
  const std::string conq = "fix plates bottom electrode/conq -0.5 ${eta} couple top 0.5 ";
  const std::string widths = R"(
      fix widths all property/atom d_eta ghost yes
      set group bottom d_eta 1.7
      set group top d_eta 2.1
      fix plates bottom electrode/conp -1 NULL couple top 1 eta d_eta )";
  const std::string piston = "\nfix piston top move linear 0.2 0.1 -0.4";
  return {
      {{"MatrixInverse"}, CONP},
      {{"MatrixInverseSymmetric"}, CONP + "symm on"},
      {{"MatrixConjugateGradient"}, CONP + "algo mat_cg 1e-13 symm on"},
      {{"ConjugateGradient"}, CONP + "algo cg 1e-13 symm on"},
      {{"TotalCharge"}, CONP + "qtotal 0.7"},
      {{"ConstantCharge"}, conq},
      {{"ConstantChargeByConjugateGradient"}, conq + "algo cg 1e-13"},
      {{"Thermopotentiostat"},
       "fix plates bottom electrode/thermo -1 ${eta} couple top 1 temp 300 100 7 symm on"},
      {{"PerAtomWidths"}, widths + "symm on"},
      {{"PerAtomWidthsByConjugateGradient"}, widths + "symm on algo cg 1e-13"},
      {{"ElectrodeTypes"}, CONP + "symm on etypes on"},
      {{"MovingElectrode"}, CONP + "symm on algo cg 1e-13" + piston},
      {{"RisingVoltage"},
       "variable v equal 20*step\nfix plates bottom electrode/conp 0 ${eta} couple top v_v symm "
       "on"},
      {{"NoElectrolyte"}, CONP + "symm on", capacitor(0)},
      {{"NoElectrolyteByConjugateGradient"}, CONP + "symm on algo cg 1e-13", capacitor(0)},
      {{"ChargedElectrolyte"}, CONP + "qtotal -1", capacitor(11)},
      {{"ThomasFermi"},
       CONP + "symm on\nfix_modify plates tf 3 0.5 20\nfix_modify plates tf 4 1 20"},
      {{"NewtonOff"}, CONP + "symm on", capacitor(12), "newton off"},
      {{"CutInZ"}, CONP + "symm on", capacitor(12), "processors 1 1 *"},
  };
}

struct Outcome {
  State state;
  double energy;                // with that of the fix, in the state's units
  std::vector<double> outputs;  // of the fix
};

Outcome run_cycle(const Cycle &cycle, const std::string &solver)
{
  Simulation simulation;
  simulation.load(cycle.system, cycle.preamble);
  simulation.run(solver + cycle.fix + "\nfix drift ions move linear 0.5 -0.3 0.1");
  Outcome outcome{without_virials(simulation.measure("run 2")),
                  simulation.value("pe") / COULOMB_CONSTANT,
                  {simulation.value("f_plates") / COULOMB_CONSTANT, simulation.value("f_plates[1]"),
                   simulation.value("f_plates[2]")}};
  const bool has_array = cycle.fix.find("algo") == std::string::npos;
  for (int column = 1; column <= 5 && has_array; ++column)
    outcome.outputs.push_back(simulation.value("f_plates[1][" + std::to_string(column) + "]"));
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
  const std::string &fix = GetParam().fix;
  if (SOG2D_LAMMPS_VERSION < 20240829 && (mentions(fix, {"qtotal"}) || mentions(fix, {"d_eta"})))
    GTEST_SKIP() << "the stock fix of this LAMMPS lacks the keyword";
  const Outcome expected = stock_outcome(GetParam());
  const auto atoms = static_cast<double>(expected.state.sites.size());
  const std::string plain = coulomb("long") + GROUPS;
  for (const std::string &solver :
       {ours("sog"), ours("long"), ours("sog") + SUFFIX, plain + SUFFIX}) {
    SCOPED_TRACE(solver);
    const Outcome actual = run_cycle(GetParam(), solver);
    for (std::size_t n = 0; n < expected.outputs.size(); ++n) {
      EXPECT_NEAR(actual.outputs[n], expected.outputs[n],
                  2e-4 * (1 + std::abs(expected.outputs[n])));
    }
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
  const double own = ETA * std::sqrt(2 / PI) + SQUARE_LATTICE_SUM / SPACING;
  const double charge = 2 * VOLT / (4 * PI * GAP / square(SPACING) + 2 * own);

  // A tilt by a whole cell describes the same plates.
  for (const double xy : {0.0, SPACING * SIDE}) {
    for (const std::string &fix :
         {CONP, CONP + "algo cg 1e-13", SUFFIX + CONP, SUFFIX + CONP + "algo cg 1e-13"}) {
      SCOPED_TRACE(fix + ", tilt " + text(xy));
      const State state = evaluate(capacitor(0, xy), ours(GetParam()) + fix + " symm on");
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

TEST(OwnFix, HoldsThePotentialWithTip4pWater)
{
  System system = salt_water();
  add_sheet(system, SIDE, -5, 0, CATION);
  add_sheet(system, SIDE, 17, 0, ANION);
  const State state =
      evaluate(system.with_box(-8, 20), "pair_style lj/cut/tip4p/sog 3 4 1 1 " + text(OM_LENGTH) +
                                            " 8\npair_coeff * * 0 1\n" +
                                            "kspace_style sog2d/electrode " + text(ACCURACY) + R"(
          region bottom block INF INF INF INF INF -4
          region top block INF INF INF INF 16 INF
          group bottom region bottom
          group top region top
          fix plates bottom electrode/conp/sog2d -1 1.979 couple top 1)");

  // No two Gaussians overlap, so each adds only its potential on itself.
  State exact = exact_forces_and_energies(with_m_sites(state));
  for (std::size_t i = 0; i < state.sites.size(); ++i) {
    const auto [x, y, z, q] = state.sites[i];
    if (z > -4 && z < 16) continue;
    const double potential = 2 * exact.atom_energies[i] / q + ETA * std::sqrt(2 / PI) * q;
    EXPECT_NEAR(potential, z > 0 ? VOLT : -VOLT, 10 * ACCURACY);
  }
  EXPECT_LE(force_error(state, shared_among_atoms(exact)), ACCURACY);
}

TEST(OwnFix, PressureIsTheDerivativeOfTheEnergyAtFixedPotential)
{
  constexpr double STRAIN = 1e-3;
  constexpr double ATMOSPHERES = 68568.415;
  const std::string script = coulomb("sog", 1e-9) + GROUPS + SUFFIX +
                             "fix plates bottom electrode/conp -1 0.8 couple top 1 symm on\n";
  const auto energy_after = [&](const std::string &axis, double strain) {
    Simulation simulation(capacitor(12), script + "change_box all " + axis + " scale " +
                                             text(1 + strain) + " remap\nrun 0");
    return simulation.value("pe+f_plates");
  };
  Simulation simulation(capacitor(12), script + "thermo_style custom pxx pzz\nrun 0");
  for (const auto &[axis, pressure] : {std::pair("x", "pxx"), std::pair("z", "pzz")}) {
    const double slope = (energy_after(axis, STRAIN) - energy_after(axis, -STRAIN)) / (2 * STRAIN);
    EXPECT_NEAR(simulation.value(std::string("vol*") + pressure) / ATMOSPHERES, -slope, 5e-3);
  }
}

TEST(OwnFix, ConservesEnergyAtAFixedVoltage)
{
  Simulation simulation(capacitor(12),
                        LIQUID + "mass * 30\nfix move ions nve\ntimestep 0.1\nrun 0");
  const double start = simulation.value("etotal+f_plates");
  simulation.run("run 600");
  EXPECT_GT(simulation.value("ke"), 20);
  EXPECT_NEAR(simulation.value("etotal+f_plates"), start, 1e-4 * simulation.value("ke"));
}

TEST(OwnFix, ExchangesMatricesWithTheStockFix)
{
  // The reader can learn of this from the file alone.
  const std::string screening = "\nfix_modify plates tf 3 0.5 20\nfix_modify plates tf 4 1 20";
  const State unscreened = evaluate(capacitor(12), OWN_FIX);
  for (const auto &[writer, reader] :
       {std::pair(OWN_FIX, stock() + CONP), std::pair(stock() + CONP, OWN_FIX)}) {
    for (const auto &[write, read_back] :
         {std::pair("write_mat plates.txt", "read_mat plates.txt"),
          std::pair("write_inv plates.txt", "read_inv plates.txt")}) {
      const State written = evaluate(capacitor(12), (writer + write).append(screening));
      const State read = evaluate(capacitor(12), reader + read_back);
      EXPECT_LE(largest_charge_difference(read, written), 10 * ACCURACY);
      EXPECT_GT(largest_charge_difference(read, unscreened), 1000 * ACCURACY);
    }
  }
}

}  // namespace
}  // namespace sog2d::test
