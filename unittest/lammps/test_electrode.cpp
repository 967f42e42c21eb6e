// Constant-potential electrodes, against ewald/electrode with the exact slab sum.

#include <cmath>
#include <cstddef>
#include <fstream>
#include <utility>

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

const std::string CONP = "fix plates bottom electrode/conp -1 ${eta} couple top 1 ";
constexpr double VOLT = 23.060549 / COULOMB_CONSTANT;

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

const std::string OWN_FIX = coulomb("sog") + GROUPS + SUFFIX + CONP;

// With walls that keep the ions off the electrodes.
const std::string LIQUID = force_field("sog") +
                           "pair_coeff 3*4 3*4 0 1\npair_coeff 1*2 3*4 0.1 3\n" + sog2d_style() +
                           GROUPS + SUFFIX + CONP + "symm on\n";

double largest_charge_difference(const State &a, const State &b)
{
  std::vector<double> differences(a.sites.size());
  for (std::size_t i = 0; i < a.sites.size(); ++i) differences[i] = a.sites[i].q - b.sites.at(i).q;
  return largest_magnitude(differences);
}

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

TEST(OwnFix, GivesOneTrajectoryForAnyThermoInterval)
{
  const auto end_with = [](const std::string &interval) {
    Simulation simulation(capacitor(12),
                          LIQUID + "mass * 30\nfix move ions nve\nthermo " + interval);
    return simulation.measure("run 20");
  };
  EXPECT_EQ(force_error(end_with("1"), end_with("100")), 0);
}

TEST(OwnFix, GoesOnInARunWithoutASetUp)
{
  const auto end_after = [](const std::string &runs) {
    Simulation simulation(capacitor(12), OWN_FIX + "\nfix drift ions move linear 0 0 0.2\n");
    simulation.run("variable q atom q\ncompute q top reduce sum v_q\nthermo_style custom c_q");
    simulation.run(runs);
    return simulation.value("c_q");
  };
  const double unbroken = end_after("run 5");
  EXPECT_NEAR(end_after("run 2\nrun 3 pre no"), unbroken, 5 * ACCURACY);
  EXPECT_NEAR(end_after("run 2\nwrite_restart plates.restart\nrun 3 pre no"), unbroken,
              5 * ACCURACY);
}

TEST(OwnFix, RespondsToEachDisplacementOfADynamicalMatrix)
{
  constexpr double STEP = 1e-3;
  Simulation simulation;
  simulation.load(capacitor(4), "processors * 1 1");
  simulation.run(OWN_FIX + "symm on\nmass * 1\ngroup ion id 1\ndynamical_matrix ion regular " +
                 text(STEP) + " file plates.hessian");
  const auto force_after = [](double shift) {
    System moved = capacitor(4);
    moved.sites[0].z += shift;
    return evaluate(moved, stock() + CONP + "symm on").forces[0][2];
  };
  const double expected = (force_after(-STEP) - force_after(STEP)) / (2 * STEP);
  if (!is_first_rank()) return;
  std::ifstream file("plates.hessian");
  double zz = 0;
  for (int n = 0; n < 9; ++n) ASSERT_TRUE(file >> zz);
  EXPECT_NEAR(zz / COULOMB_CONSTANT, expected, 0.02 * std::abs(expected));
}

// One atom of a plate is out of place, so that the others push it.
const std::string DENTED = LIQUID + R"(
    pair_coeff 3*4 3*4 0.1 3
    group dent id 5
    displace_atoms dent move 0.3 0 0
    )";

TEST(RestingPlates, HaveWholeForcesAfterATimeout)
{
  const double whole = value_after(capacitor(4), DENTED + "run 0", "fx[5]");
  Simulation simulation(capacitor(4), DENTED + "timer timeout 1 every 7\nrun 1000000000");
  EXPECT_TRUE(mentions(simulation.log(), {"time limit"}));
  EXPECT_FALSE(mentions(simulation.log(), {"stopped from outside"}));
  EXPECT_NEAR(simulation.value("fx[5]"), whole, 1e-4);
}

TEST(RestingPlates, HaveWholeForcesForWhateverMayReadThem)
{
  // Each of these passes the force on, in a step without output.
  for (const std::string reader :
       {"variable pull equal fx[5]\nfix pull ions addforce v_pull 0 0\nfix move ions nve\n",
        "compute each all property/atom fx\ncompute pull dent reduce sum c_each\n"
        "variable pull equal c_pull\nfix pull ions addforce v_pull 0 0\nfix move ions nve\n",
        "group both union dent ions\nfix share both aveforce 0 0 0\nfix move ions nve\n"}) {
    SCOPED_TRACE(reader);
    const double expected = value_after(capacitor(4), DENTED + reader + "thermo 1\nrun 5", "vx[1]");
    EXPECT_NEAR(value_after(capacitor(4), DENTED + reader + "run 5", "vx[1]") / expected, 1, 1e-6);
  }
}

TEST(OwnFix, LeavesRespaToTheStockFixUnderTheSuffix)
{
  const std::string respa = "symm on\nrun_style respa 2 2\nrun 0";
  Simulation simulation(capacitor(4), ours("sog") + SUFFIX + CONP + respa);
  EXPECT_TRUE(mentions(simulation.log(), {"stock fix", "rRESPA"}));
  EXPECT_LT(largest_charge_difference(simulation.measure("run_style verlet\nrun 0"),
                                      evaluate(capacitor(4), stock() + CONP + "symm on")),
            10 * ACCURACY);
}

TEST(OwnFix, RefusesRespaByName)
{
  Simulation simulation(capacitor(4), ours("sog") + R"(
      fix plates bottom electrode/conp/sog2d -1 1.979 couple top 1 symm on
      run_style respa 2 2)");
  EXPECT_TRUE(mentions(simulation.refusal("run 0"), {"rRESPA", "run_style verlet"}));
}

TEST(ZeroOfThePotential, GetsANoticeWhereTheChargesDependOnIt)
{
  const auto has_notice = [](int ion_count, const std::string &keywords) {
    const Simulation simulation(capacitor(ion_count),
                                OWN_FIX + keywords + "\nkspace_modify slab 3\nrun 0");
    return count_lines_with(simulation.log(), "zero of the potential") > 0;
  };
  EXPECT_TRUE(has_notice(4, ""));
  EXPECT_TRUE(has_notice(5, "symm on"));
  EXPECT_FALSE(has_notice(4, "symm on"));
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

TEST(OwnFix, IsTheStockOneInAPeriodicBox)
{
  const System system = capacitor(12).with_boundary("p p p");
  const std::string script =
      "pair_style lj/cut/coul/long 8\npair_coeff * * 0 1\n"
      "kspace_style pppm/electrode 1e-5" +
      GROUPS + CONP + "symm on ffield on\nrun 2";
  Simulation suffixed(system, SUFFIX + script);
  EXPECT_TRUE(mentions(suffixed.log(), {"the stock fix electrode/conp runs", "ffield"}));
  EXPECT_LE(largest_charge_difference(suffixed.measure(), Simulation(system, script).measure()),
            1e-12);
}

TEST(OwnFix, WarnsOfElectrodesThatMoveUnderAMatrix)
{
  Simulation simulation(capacitor(4), OWN_FIX + "\nrun 3");
  EXPECT_FALSE(mentions(simulation.log(), {"algo cg"}));
  EXPECT_TRUE(mentions(warnings(simulation.run("fix piston top move linear 0 0 -0.1\nrun 3")),
                       {"have moved", "algo cg"}));
}

TEST(OwnFix, RefusesBadInputByName)
{
  for (const auto &[rest, cause] :
       {std::pair("couple all 0", "overlap"), std::pair("algo lu", "mat_inv"),
        std::pair("qtotal 1 symm on", "qtotal"), std::pair("read_mat missing.txt", "missing.txt"),
        std::pair("eta d_none", "d_none"), std::pair("couple ions", "lacks a value")}) {
    Simulation simulation(capacitor(4), "");
    EXPECT_TRUE(mentions(simulation.refusal(OWN_FIX + rest + "\nrun 0"), {cause}));
  }
}

}  // namespace
}  // namespace sog2d::test
