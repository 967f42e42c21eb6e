// Styles of the optional packages that reach into a pair or kspace style. The wheels have them.

#include <cmath>
#include <fstream>

#include "harness/cases.h"

namespace sog2d::test {
namespace {

const std::string PPPM = "kspace_style pppm " + text(ACCURACY) + "\nkspace_modify slab 3.0\n";

TEST(Lepton, KeepsTheGEwaldOfItsExpression)
{
  const std::string pair = SUFFIX + R"x(
      pair_style lepton/coul 8 pppm
      pair_coeff * * "qi*qj*erfc(0.48*r)/r"
      )x";
  const State state = evaluate(salt(), pair + PPPM + "kspace_modify gewald 0.48");
  expect_close(state, exact_forces_and_energies(state), ACCURACY);
  EXPECT_TRUE(mentions(Simulation(salt(), pair + PPPM + "run 0").log(), {"stock pppm", "gewald"}));
  EXPECT_TRUE(mentions(Simulation(salt(), pair + sog2d_style()).refusal("run 0"), {"gewald"}));
}

// Mesocnt tallies no virial but F.r.
TEST(Nanotubes, KeepTheirVirialBesideOurSubStyle)
{
  if (is_first_rank()) {
    std::ofstream table("tubes.table");
    table << "a potential without physics\n4 4 4 4\n5 3.4 0.3 2\n";
    for (int n = 0; n < 4; ++n) table << 10 * n << ' ' << (3 - n) * (3 - n) << '\n';
    for (int n = 0; n < 4; ++n) table << 10 * n << " 1\n";
    for (int n = 0; n < 2 * 16; ++n) table << 10 * (n / 4 % 4) << ' ' << n % 4 << " 0\n";
  }
  const auto pressure = [](const std::string &suffix) {
    Simulation simulation;
    simulation.run(suffix + R"(
        units metal
        atom_style molecular
        region box block 0 150 0 150 0 150
        create_box 3 box bond/types 1 extra/bond/per/atom 2 extra/special/per/atom 6
        mass * 500
        lattice custom 1 a1 12 0 0 a2 0 18 0 a3 0 0 75 basis 0 0 0
        region tubes block 20 110 30 60 70 80 units box
        create_atoms 1 region tubes
        variable tube atom round(y/18)
        variable kind atom 1+(x<30||x>100)
        set group all mol v_tube type v_kind
        pair_style zero 13
        pair_coeff * *
        bond_style zero
        bond_coeff *
        create_bonds many all all 1 11 13
        special_bonds lj 1 1 1
        pair_style hybrid/overlay lj/cut 4 mesocnt 40
        pair_coeff * * mesocnt tubes.table 2
        pair_coeff 3 3 lj/cut 0.1 1
        run 0)");
    return simulation.value("press");
  };
  const double stock = pressure("");
  EXPECT_GT(std::abs(stock), 1);
  EXPECT_NEAR(pressure(SUFFIX), stock, 1e-10 * std::abs(stock));
}

// The first atom is flying off.
const std::string BREAKABLE_DIMER = SUFFIX + R"(
      units real
      atom_style full
      newton on off
      boundary p p f
      region box block 0 24 0 24 0 24
      create_box 1 box bond/types 1 extra/bond/per/atom 1 extra/special/per/atom 1
      create_atoms 1 single 10 3 12
      create_atoms 1 single 13.2 3 12
      mass * 1e9
      comm_modify vel yes
      set atom 1 charge 0.5 vx -0.005
      set atom 2 charge -0.5
      special_bonds lj 0 1 1 coul 1 1 1
      pair_style lj/cut/coul/long 8
      pair_coeff * * 0.5 3.4
      bond_style bpm/spring
      bond_coeff 1 1 0.005 0
      create_bonds single/bond 1 1 2
      fix move all nve
      thermo_style custom step evdwl
      )" + PPPM;

TEST(BreakableBond, FreesItsPairInTheNextStep)
{
  Simulation simulation;
  simulation.run(BREAKABLE_DIMER + "run 2");
  EXPECT_EQ(simulation.value("evdwl"), 0);
  EXPECT_EQ(number_after(simulation.run("run 6"), "Neighbor list builds ="), 0);
  const double sixth = std::pow(3.4 / simulation.value("x[2]-x[1]"), 6);
  EXPECT_NEAR(simulation.value("evdwl"), 2 * sixth * (sixth - 1), 1e-9);
}

TEST(BreakableBond, LeavesItsPairExcludedIfDeletedWithoutSpecial)
{
  Simulation simulation;
  simulation.run(BREAKABLE_DIMER + "run 0\ndelete_bonds all bond 1 remove\nrun 2");
  EXPECT_EQ(simulation.value("evdwl"), 0);
  simulation.run("delete_bonds all bond 1 special\nrun 0");
  EXPECT_GT(simulation.value("evdwl"), 1);
}

TEST(ThreadedCharmmDihedrals, AddToOurAtomTallies)
{
  const std::string plain = "pair_style lj/charmm/coul/long 6 8\npair_coeff * * 0.1 2 0.05 2.8\n";
  const auto results = [&](const std::string &suffix, const std::string &solver) {
    Simulation simulation;
    simulation.run("package omp 2\n" + suffix + R"(
        units real
        atom_style full
        boundary p p f
        region box block 0 17 0 17 -8 25
        create_box 1 box bond/types 1 dihedral/types 1 extra/bond/per/atom 2 &
            extra/dihedral/per/atom 3 extra/special/per/atom 6
        mass * 12
        create_atoms 1 single 7.1 4 3
        create_atoms 1 single 8 5.2 3
        create_atoms 1 single 9.5 5 3.3
        create_atoms 1 single 10 6 4.4
        create_atoms 1 single 11.4 6.1 5
        variable q atom 0.2*(id-3)
        set group all charge v_q
        )" + plain +
                   R"(
        pair_modify table 0
        bond_style harmonic
        bond_coeff 1 200 1.5
        dihedral_style charmm
        dihedral_coeff 1 0.3 2 180 1
        special_bonds charmm
        create_bonds single/bond 1 1 2
        create_bonds single/bond 1 2 3
        create_bonds single/bond 1 3 4
        create_bonds single/bond 1 4 5
        create_bonds single/dihedral 1 1 2 3 4
        create_bonds single/dihedral 1 2 3 4 5
        )" + solver);
    return simulation.measure("run 2");
  };
  for (const std::string &solver : {PPPM, PPPM + "kspace_modify slab nozforce\n"}) {
    SCOPED_TRACE(solver);
    const State expected = results("", solver == PPPM ? sog2d_style() : solver);
    expect_close(results("suffix hybrid sog2d omp\n", solver), expected, 2 * ACCURACY);
  }
}

// Beside this style a hybrid keeps centroid stresses, and no plain ones.
TEST(ThreadedHybrid, GivesItsCentroidStress)
{
  if (!Simulation().has_style("pair", "uf3")) GTEST_SKIP() << "needs ML-UF3";
  if (is_first_rank())
    std::ofstream("toy.uf3")
        << "#UF3 POT UNITS: metal DATE: 2026-01-01 0 AUTHOR: none CITATION: "
           "none\n2B A A 0 3 nk\n5 11\n0 0 0 0 1 2 4 5 5 5 5\n7\n4 3 2 1 0 0 0\n#\n";
  const std::string input = R"(
      pair_style hybrid/overlay uf3 2 lj/cut 7
      pair_coeff * * uf3 toy.uf3 A A A A
      pair_coeff * * lj/cut 0.01 3
      compute each all centroid/stress/atom NULL pair
      compute sum all reduce sum c_each[1]
      thermo_style custom step c_sum
      run 0)";
  const auto stress = [&](const std::string &suffix) {
    Simulation simulation;
    simulation.load(salt().with_units("metal"), "package omp 1\n" + suffix);
    simulation.run(input);
    return simulation.value("c_sum");
  };
  EXPECT_NEAR(stress("suffix hybrid sog2d omp") / stress(""), 1, 1e-10);
}

// This fix moves atoms, and does not say so.
TEST(PathIntegrals, MoveElectrodesByTheirWholeForces)
{
  if (rank_count() != 2) GTEST_SKIP() << "needs two ranks";
  System plates = ions({12, 12}, 6, 4).shifted_by({0, 0, 3});
  add_sheet(plates, 4, 0, 0, 3), add_sheet(plates, 4, 12, 0, 4);
  const std::string input = SUFFIX + force_field("long") + R"(
      pair_coeff 3*4 3*4 0.1 3
      kspace_style pppm/electrode 1e-6
      kspace_modify slab 3
      group bottom type 3
      group top type 4
      group dent id 5
      displace_atoms dent move 0.3 0 0
      mass * 50
      fix plates bottom electrode/conp -1 1.8 couple top 1 symm on
      fix beads all pimd/nvt method pimd temp 300
      )";
  const auto velocity_after = [&](const std::string &runs) {
    Simulation bead(MPI_COMM_WORLD, {"-partition", "2x1", "-in", "none"});
    bead.load(plates.with_box(-3, 15));
    bead.run(input + runs);
    return bead.value("vx[5]");
  };
  EXPECT_NEAR(velocity_after("run 6") / velocity_after("thermo 1\nrun 6"), 1, 1e-6);
}

TEST(Dipoles, FindTheStockSolver)
{
  const auto energy = [](const std::string &suffix) {
    Simulation simulation;
    simulation.run(suffix + R"(
        atom_style hybrid sphere dipole
        lattice fcc 0.6
        region box block 0 3 0 3 0 3
        create_box 1 box
        create_atoms 1 box
        mass * 1
        set group all dipole/random 11 1.2
        pair_style lj/long/dipole/long cut long 2.6
        pair_coeff * * 1 1
        kspace_style ewald/disp 1e-3
        run 0)");
    return simulation.value("pe");
  };
  EXPECT_NEAR(energy(SUFFIX), energy(""), 1e-12);
}

TEST(ThermodynamicIntegration, FindsThePairStyleByItsStockName)
{
  const std::string script = SUFFIX + "pair_style lj/cut 8\n" + lennard_jones() + R"(
      variable lambda equal 0.25
      variable slope equal 2
      compute whole all pair lj/cut
      compute slope all ti ${name} * v_lambda v_slope
      thermo_style custom step evdwl c_slope c_whole
      run 0)";
  for (const std::string name : {"lj/cut", "lj/cut/sog2d"}) {
    Simulation simulation(salt(), "variable name string " + name);
    simulation.run(script);
    EXPECT_NEAR(simulation.value("c_slope/evdwl"), 8, 1e-12);
  }
}

TEST(ThermodynamicIntegration, MayComeBeforeThePairStyle)
{
  Simulation simulation(salt(), SUFFIX + R"(
      variable one equal 1
      compute slope all ti lj/cut * v_one v_one
      pair_style lj/cut 8
      pair_coeff * * 0.1 3
      thermo_style custom step evdwl c_slope
      run 0)");
  EXPECT_NEAR(simulation.value("c_slope/evdwl"), 1, 1e-12);
}

TEST(OtherReadersOfOnePart, DrawAWarning)
{
  Simulation simulation(salt(), coulomb("sog") + R"(
      fix bath all nvt temp 300 300 100
      compute stress all pressure NULL virial
      compute motion all hma bath p 0
      compute contacts all fabric type contact
      run 0)");
  EXPECT_FALSE(mentions(simulation.log(), {"reads only"}));
  simulation.run(R"(
      compute energy all hma bath u
      compute forces all fabric type force/normal
      compute stiffness all born/matrix numdiff 1e-4 stress
      fix slope all numdiff/virial 10 1e-4
      run 0)");
  EXPECT_TRUE(mentions(lines_with(simulation.log(), "reads only"),
                       {"hma", "fabric", "born/matrix", "numdiff/virial", "change_box"}));
}

TEST(StressProfiles, DrawAWarning)
{
  Simulation simulation(salt(), coulomb("sog") + "compute kinetic all stress/mop z 5 kin\nrun 0");
  EXPECT_FALSE(mentions(simulation.log(), {"reads only"}));
  simulation.run("compute plane all stress/mop z 5 conf\nrun 0");
  EXPECT_TRUE(mentions(lines_with(simulation.log(), "reads only"), {"stress/mop", "stress/atom"}));
}

}  // namespace
}  // namespace sog2d::test
