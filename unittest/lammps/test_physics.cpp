// Boxes, charges and units of every kind, and results that are known in closed form.

#include <force.h>
#include <kspace.h>
#include <lammps.h>

#include <cmath>
#include <cstddef>

#include "harness/cases.h"
#include "reference/exact_sum.h"

namespace sog2d::test {
namespace {

constexpr double MONOLAYER_MADELUNG = 1.6155426267128247;

struct Setting : Named {
  System system;
  std::string script{};
};

System few_ions(double xy = 0)
{
  return ions({13, 11, xy}, 9, 16);
}

System polarised()
{
  System system = few_ions();
  for (Site &site : system.sites) site.z += site.q > 0 ? 10 : 0;
  return system.with_box(-1, 20);
}

std::vector<Setting> settings()
{
  const System charged = few_ions().add({3, 4, 12, 2});
  return {
      {{"Neutral"}, few_ions()},
      {{"Polarised"}, polarised()},
      {{"NetCharge"}, charged},
      {{"OneCharge"}, System{{13, 11}}.add({3, 4, 5, 1})},
      {{"UnchargedAtomsFarAway"}, few_ions().add({1, 1, 60, 0}).add({5, 5, -45, 0})},
      {{"FarFromTheOrigin"}, System(charged).shifted_by({0, 0, -5000})},
      {{"MovedOriginInThePlane"}, charged, "change_box all x delta 40 40 y delta -7 -7 remap"},
      {{"Tilted"}, few_ions(4)},
      {{"TiltedToTheLimitWithNetCharge"}, few_ions(-6.5).add({3, 4, 12, 2})},
      {{"TiltedPastTheLimit"}, few_ions(15)},
      {{"TriclinicWithoutTilt"}, few_ions(), "change_box all triclinic"},
      {{"ShrinkWrapped"}, few_ions().with_boundary("p p s")},
      {{"ShrinkWrappedAndTilted"}, few_ions(3).with_boundary("p p s")},
      {{"ShrinkWrappedWithMinimum"}, few_ions().with_boundary("p p m")},
      {{"MixedFaces"}, System(charged).with_boundary("p p fs")},
      {{"OnePlane"}, ions({15, 14}, 0, 14)},
      {{"OneChargedPlane"}, ions({15, 14, 3}, 0, 15)},
      {{"OnePlaneShrinkWrapped"}, ions({15, 14}, 0, 14).with_boundary("p p m").with_box(-.1, .1)},
      {{"Dielectric"}, charged, "dielectric 78"},
      {{"NewtonOff"}, charged, "newton off on"},
  };
}

using Physics = RowAndSplittingTest<Setting>;

TEST_P(Physics, MatchesTheDirectSumAndItsStrainDerivative)
{
  const auto &[setting, splitting] = GetParam();
  const State state = evaluate(setting.system, setting.script + "\n" + coulomb(splitting));
  expect_exact(state, ACCURACY);
  if (!is_first_rank()) return;
  const Virial strained = strain_virial(state.cell, state.sites);
  const double allowed = VIRIAL_ALLOWANCE * ACCURACY * static_cast<double>(state.sites.size());
  for (std::size_t c = 0; c < strained.size(); ++c) {
    EXPECT_NEAR(state.virial.value()[c], strained[c], allowed) << "component " << c;
  }
}

RUN_ON_ROWS_AND_SPLITTINGS(Physics, settings());

using Law = SplittingTest;

TEST_P(Law, HoldsInEveryUnitSystem)
{
  const std::vector<std::pair<std::string, double>> angstroms{
      {"lj", 1},     {"real", 1},     {"metal", 1},  {"si", 1e-10},
      {"cgs", 1e-8}, {"micro", 1e-4}, {"nano", 0.1}, {"electron", 1.88972612}};
  for (const auto &[units, angstrom] : angstroms) {
    SCOPED_TRACE(units);
    const State state =
        evaluate(charged_salt().with_units(units), coulomb(GetParam(), 1e-5, CUTOFF * angstrom));
    expect_exact(state, 1e-5);
    EXPECT_GT(force_error(state, exact_forces_and_energies(state)), 1e-7) << "wasteful";
  }
}

TEST_P(Law, GivesTheMonolayerMadelungConstant)
{
  const double spacing = 2.82;
  const State state = evaluate(rock_salt(6, 1, spacing), coulomb(GetParam()));
  for (const double energy : state.atom_energies) {
    EXPECT_NEAR(energy, -MONOLAYER_MADELUNG / (2 * spacing), ENERGY_ALLOWANCE * ACCURACY);
  }
}

TEST_P(Law, NoChargesGiveNothing)
{
  const State state = evaluate(salt().with_charges_times(0), coulomb(GetParam()));
  EXPECT_EQ(state.energy, 0);
  EXPECT_EQ(state.virial, Virial{});
  EXPECT_EQ(state.forces, std::vector<Vec3>(state.sites.size()));
}

TEST_P(Law, AtomsMayLieHalfASkinOutsideTheBox)
{
  System system{{16, 14}};
  system.add({0.01, 0.01, 0.01, 1}).add({15.99, 13.99, 9.99, -1}).add({7.99, 6.99, 4.99, 1});
  Simulation simulation(system.with_box(0, 10), coulomb(GetParam()) + R"(
      set atom 1 vx -0.3 vy -0.3 vz -0.89
      set atom 2 vx 0.89 vy 0.3 vz 0.3
      set atom 3 vx 0.57 vy 0.57 vz 0.57
      fix move all nve/noforce)");
  const State state = simulation.measure("run 1");
  EXPECT_EQ(simulation.value("nbuild"), 0);
  EXPECT_LT(state.sites[0].z, -0.8);
  expect_exact(state, ACCURACY);
}

TEST_P(Law, ResultsDoNotDependOnTheBoxHeightOrOrigin)
{
  const State state = evaluate(charged_salt(), coulomb(GetParam()));
  for (const System &system :
       {charged_salt().with_box(-300, 20), charged_salt().shifted_by({0, 0, 123})}) {
    expect_close(evaluate(system, coulomb(GetParam())), state, ACCURACY);
  }
}

TEST_P(Law, EnergyFollowsTheDirectSumAsAChargeIsDraggedThroughZ)
{
  Simulation simulation(few_ions().add({6.1, 0.3, -25, 2}).with_box(-30, 40),
                        coulomb(GetParam()) + R"(
      group dragged id 17
      fix drag dragged move linear 0 0 0.5)");
  simulation.measure();
  for (int leg = 0; leg < 12; ++leg) expect_exact(simulation.measure("run 10 pre no"), ACCURACY);
}

TEST_P(Law, ForceFarFromAChargedSheetIsConstant)
{
  for (const double z : {15.0, 60.0, -400.0}) {
    System system{{12, 12}};
    add_sheet(system, 4, 0, 0.25, CATION);
    const Vec3 force = evaluate(system.add({1, 2, z, 1}), coulomb(GetParam())).forces.back();
    const double expected = std::copysign(2 * PI * 4 / system.cell.area(), z);
    // One atom may carry the whole of the RMS error.
    EXPECT_LE(length({force[0], force[1], force[2] - expected}), std::sqrt(17) * ACCURACY) << z;
  }
}

TEST_P(Law, MirrorImagePlanesGetEqualEnergies)
{
  System system{{12, 12}};
  add_sheet(system, 3, 2, 1, CATION);
  add_sheet(system, 3, 13, 1, CATION);
  const State state = evaluate(system.with_box(0, 50), coulomb(GetParam()));
  for (int i = 0; i < 9; ++i) {
    EXPECT_NEAR(state.atom_energies[i], state.atom_energies[i + 9], ACCURACY);
  }
}

TEST_P(Law, NoNetForcePushesAFilmAlong)
{
  Simulation simulation(polarised().with_box(-60, 80), coulomb(GetParam(), 1e-3) + lennard_jones());
  Vec3 net{};
  for (const Vec3 &force : simulation.measure().forces) {
    for (int d = 0; d < 3; ++d) net[d] += force[d];
  }
  EXPECT_LE(length(net), 1e-12);

  simulation.run("kspace_modify precision double\nmass * 40\nfix move all nve\nrun 300");
  for (const std::string axis : {"x", "y", "z"}) {
    EXPECT_NEAR(simulation.value("vcm(all," + axis + ")"), 0, 1e-12);
  }
}

TEST_P(Law, ForcesAreTheGradientOfTheEnergyEvenAtLowAccuracy)
{
  const double step = 1e-4;
  Simulation simulation(charged_salt(), coulomb(GetParam(), 1e-2) + R"(
      kspace_modify precision double
      group moved id 7
      fix move moved move linear 1e-4 -1e-4 1e-4)");
  const State before = simulation.measure();
  const Vec3 force = simulation.measure("run 1 pre no").forces[6];
  const State after = simulation.measure("run 1 pre no");
  EXPECT_NEAR((before.energy.value() - after.energy.value()) / (2 * step),
              force[0] - force[1] + force[2], 2e-6);
}

double kspace_bytes(const Simulation &simulation)
{
  double bytes =
      static_cast<LAMMPS_NS::LAMMPS *>(simulation.handle())->force->kspace->memory_usage();
  MPI_Allreduce(MPI_IN_PLACE, &bytes, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  return bytes;
}

TEST_P(Law, GridsFollowTheChargesAndNotTheBox)
{
  std::vector<double> bytes;
  std::vector<std::string> plans;
  for (const System &system : {salt(), salt().with_box(-700, 700)}) {
    Simulation simulation;
    simulation.load(system, "processors * * 1");
    plans.push_back(logged_plan(simulation.run(coulomb(GetParam()) + "run 0")));
    bytes.push_back(kspace_bytes(simulation));
  }
  EXPECT_NE(plans[0], "");
  EXPECT_EQ(plans[1], plans[0]);
  EXPECT_GT(bytes[0], 0);
  EXPECT_LE(bytes[1], 1.5 * bytes[0]);
}

TEST_P(Law, BoxRelaxFindsTheLatticeConstantOfAMonolayer)
{
  // Only the four nearest neighbours repel, so an ion's energy is -M k / 2a + 2 u(a).
  const double epsilon = 0.1;
  const double sigma = 3.2;
  const auto slope = [&](double a) {
    const double sixth = std::pow(sigma / a, 6);
    return MONOLAYER_MADELUNG * COULOMB_CONSTANT / (2 * a * a) -
           48 * epsilon * sixth * (2 * sixth - 1) / a;
  };
  double spacing = 2.6;
  for (int halving = 1; halving < 40; ++halving) {
    spacing -= std::copysign(std::ldexp(1.0, -halving), slope(spacing));
  }

  Simulation simulation(rock_salt(4, 1, 2.7), coulomb(GetParam()) + R"(
      pair_coeff 1 2 0.1 3.2 3.3
      fix relax all box/relax x 0 y 0 couple xy vmax 0.01
      minimize 0 1e-4 100 200)");
  EXPECT_NEAR(simulation.value("lx") / 4, spacing, 1e-4);
}

RUN_ON_BOTH_SPLITTINGS(Law);

}  // namespace
}  // namespace sog2d::test
