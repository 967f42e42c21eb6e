// Our list holds the pairs that LAMMPS's does. The atoms are uncharged, and their term is as strong
// at the cutoff as anywhere, so that a single wrong pair shows.

#include <stdexcept>

#include "harness/cases.h"

namespace sog2d::test {
namespace {

struct Setting : Named {
  std::string script;
  std::string preamble{};
  double cutoff = 6;
  double xy = 0;
};

std::vector<Setting> settings()
{
  const std::string groups = "group water type 3 4\ngroup some id 1:100:3\n";
  return {
      {{"Plain"}, ""},
      {{"NewtonOff"}, "", "newton off"},
      {{"Tilted"}, "", "", 6, 5},
      {{"BoxUnderTheCutoff"}, "", "", 21, -4},
      {{"BoxUnderTheCutoffNewtonOff"}, "", "newton off", 17},
      {{"NoSkin"}, "neighbor 0 bin"},
      {{"SkinOverTheCutoff"}, "neighbor 9 bin"},
      {{"EveryStep"}, "neigh_modify check no"},
      {{"Tiled"}, "comm_style tiled\nfix level all balance 5 1 rcb", "", 6, 3},
      {{"EmptyRanks"}, "", "processors 1 1 *"},
      {{"Multi"}, "neighbor 2 multi\ncomm_modify mode multi reduce/multi\npair_coeff 4 4 9 4 0 3"},
      {{"ExcludedTypes"}, "neigh_modify exclude type 1 3 exclude type 4 4"},
      {{"ExcludedGroups"}, groups + "neigh_modify exclude group some water"},
      {{"ExcludedWithinMolecules"}, groups + "neigh_modify exclude molecule/intra water"},
      {{"ExcludedBetweenMolecules"}, groups + "neigh_modify exclude molecule/inter some"},
      {{"Included"},
       groups + "atom_modify first water\nneigh_modify include water\n"
                "group ions type 1 2\nfix never_cleared ions setforce 0 0 0"},
      {{"SwappedTypes"}, "pair_coeff 1 3 0 1 0\nfix swap all atom/swap 3 2 5 1e7 types 1 2"},
  };
}

using List = testing::TestWithParam<Setting>;

TEST_P(List, GivesTheTrajectoryOfTheStockList)
{
  const Setting &setting = GetParam();
  const auto after_dynamics = [&](const std::string &ending) {
    Simulation simulation;
    simulation.load(salt_water(setting.xy).with_charges_times(0).with_box(-30, 90),
                    "special_bonds lj 0.3 0.6 1\n" + setting.preamble);
    return simulation.measure("pair_style buck/coul/" + ending + " " + text(setting.cutoff) +
                              " 3\npair_coeff * * 5 9 0\n" + sog2d_style(1e-3) + setting.script +
                              R"(
        kspace_modify precision double
        mass * 40
        velocity all create 9000 3 loop geom
        fix move all nve
        timestep 4
        run 30)");
  };
  expect_close(after_dynamics("sog"), after_dynamics("long"), 1e-9);
}

RUN_ON_ROWS(List, settings());

TEST(Templates, BondAtomsAsListsOfBondsDo)
{
  const auto forces_with = [](const std::string &ending, const std::string &preamble = "",
                              const std::string &solver = sog2d_style(1e-3)) {
    Simulation simulation;
    simulation.run(preamble +
                   "\nunits real\nmolecule chain \"" SOG2D_FIXTURES
                   "/chain.molecule\""
                   R"(
        boundary p p f
        atom_style hybrid template chain charge
        region box block 0 9 0 10 0 12
        region middle block 0 9 0 10 3 9
        create_box 2 box bond/types 1
        create_atoms 0 random 12 5 middle mol chain 7
        mass * 1
        bond_style zero
        bond_coeff *
        special_bonds lj 0.3 0.6 1
        pair_style buck/coul/)" +
                   ending + " 8\npair_coeff * * 5 9 0\n" + solver);
    return simulation.measure();
  };
#if __has_include(<molecule.h>)
  expect_close(forces_with("sog"), forces_with("long"), 1e-10);
#else  // an installed LAMMPS does not show its templates, so the stock styles have to run
  try {
    forces_with("sog");
    ADD_FAILURE() << "the pair style was not refused";
  } catch (const std::runtime_error &error) {
    EXPECT_TRUE(mentions(error.what(), {"to read atom_style template"}));
  }
  const std::string pppm = "kspace_style pppm 1e-3\nkspace_modify slab 3 gewald 0.3 mesh 8 8 8";
  expect_close(forces_with("long", "suffix sog2d", pppm), forces_with("long", "", pppm), 1e-10);
#endif
}

}  // namespace
}  // namespace sog2d::test
