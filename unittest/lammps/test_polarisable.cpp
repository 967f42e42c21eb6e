// Core-shell and Drude models.

#include "harness/cases.h"
#include "harness/stock_comparison.h"

namespace sog2d::test {
namespace {

/// These styles have a rougher erfc than the plain ones, and add 1e-6 angstroms to each distance.
constexpr double STOCK_ERROR = 1e-5;

const std::string DRUDE = "fix drude all drude C C N D\n";

const std::string DAMPING = R"(
    pair_coeff * * thole 1.5
    pair_coeff 1 4 thole 3 1.3 6
    pair_coeff * * coul/tt 4.5 1
    pair_coeff 2 3 coul/tt 2 0.7 3 5
    pair_coeff 1 1 coul/tt 3 1 1
)";

/// Types 1 and 2 are cores, 3 is rigid, and 4 is the Drude particle. The box is so small that atoms
/// meet other images of their own partners.
void load_molecules(Simulation &simulation, const std::string &preamble)
{
  simulation.run("units real\natom_style full\natom_modify map array\n" + preamble + R"(
      special_bonds lj/coul 0 0 0.5
      lattice sc 6.5
      region box block 0 3 0 3 0 1
      create_box 4 box bond/types 1 extra/bond/per/atom 3 extra/special/per/atom 20
      molecule chain )" SOG2D_FIXTURES R"(/polarisable.molecule
      create_atoms 0 box mol chain 1
      mass * 1e6
      bond_style zero
      bond_coeff *
      comm_modify vel yes
  )" + DRUDE);
}

struct Model : Named {
  std::string pairs;
  bool is_hybrid = false;
};

std::vector<Model> models()
{
  const auto alone = [](const std::string &style, const std::string &of_atoms,
                        const std::string &of_shells) {
    return "pair_style " + style + "\npair_coeff * * " + of_atoms + "\npair_coeff * 4 " +
           of_shells + "\n";
  };
  const std::string overlay = R"(
      pair_style hybrid/overlay lj/cut/coul/long/cs 8 thole 2.6 7 coul/tt 4 8
      pair_coeff * * lj/cut/coul/long/cs 0 1
      pair_coeff 1*3 1*3 lj/cut/coul/long/cs 0.1 2
  )" + DAMPING;
  return {
      {{"Shells"}, alone("coul/long/cs 8", "", "")},
      {{"ShellsLennardJones"}, alone("lj/cut/coul/long/cs 7 8", "0.1 2", "0.05 1.5 6")},
      {{"ShellsClass2"}, alone("lj/class2/coul/long/cs 7 8", "0.1 2", "0.05 1.5 6")},
      {{"ShellsBuckingham"}, alone("buck/coul/long/cs 7 8", "0 1 0", "900 0.25 3 6")},
      {{"ShellsBorn"}, alone("born/coul/long/cs 7 8", "0 1 0 0 0", "5 0.3 2 3 1 6")},
      {{"TholeInOneStyle"}, alone("lj/cut/thole/long 2.6 7 8", "0.1 2 1.5", "0 1 3 1.3 6")},
      {{"TholeMixed"},
       "pair_style lj/cut/thole/long 2.6 8\npair_coeff 1 1 0.1 2 1.5\npair_coeff 2 2 0.2 1.8 0.7 "
       "2\n"
       "pair_coeff 3 3 0.1 1 0\npair_coeff 4 4 0 1 1\npair_modify shift yes\n"},
      {{"TholeAndTangToennies"}, overlay, true},
  };
}

using Polarisable = testing::TestWithParam<Model>;

TEST_P(Polarisable, GivesTheStockForcesEnergyAndVirial)
{
  expect_as_stock(load_molecules, GetParam().pairs, STOCK_ERROR);
}

TEST_P(Polarisable, DoesSoWithNewtonOff)
{
  const auto load = [](Simulation &simulation, const std::string &preamble) {
    load_molecules(simulation, preamble + "newton off on\n");
  };
  expect_as_stock(load, GetParam().pairs, STOCK_ERROR);
}

TEST_P(Polarisable, KeepsTheStockFiles)
{
  const std::string &pairs = GetParam().pairs;
  expect_stock_files(load_molecules, pairs,
                     DRUDE + "bond_style zero\nbond_coeff *\n" +
                         (GetParam().is_hybrid ? pairs.substr(pairs.find("pair_coeff")) : ""));
}

RUN_ON_ROWS(Polarisable, models());

TEST(Shells, MayLieOnTheirCores)
{
  const auto load = [](Simulation &simulation, const std::string &preamble) {
    load_molecules(simulation, preamble);
    simulation.run(
        "variable x equal x[1]\nvariable y equal y[1]\nvariable z equal z[1]\n"
        "set atom 5 x ${x} y ${y} z ${z}");
  };
  expect_as_stock(load, "pair_style born/coul/long/cs 8\npair_coeff * * 5 0.3 1 3 1", STOCK_ERROR);
}

// Beside our own Coulomb term, which has none of the stock one's error.
TEST(Damping, FollowsTheAtomsAndChangesOfItsCoefficients)
{
  const std::string script =
      "pair_style hybrid/overlay coul/sog 8 thole 2.6 7 coul/tt 4 8\n" + DAMPING + R"(
      pair_coeff * * coul/sog
      kspace_style sog2d 1e-9
      variable scale equal 1-step/20
      fix change all adapt 1 pair thole scale * * v_scale pair coul/tt b 1 4 v_scale
      velocity all set 0.3 0.2 0.4 units box
      fix move all nve
      atom_modify sort 3 2
      run 15
  )";
  Simulation stock, ours;
  load_molecules(stock, ""), load_molecules(ours, SUFFIX);
  expect_close(ours.measure(script), stock.measure(script), 2e-9);
  EXPECT_EQ(count_lines_with(ours.log(), ", perpetual"), 0);
}

TEST(Damping, IsLeftToTheStockStyleIfBondedPairsCountInFull)
{
  const std::string script =
      "special_bonds lj/coul 1 1 1\npair_style lj/cut/thole/long 2.6 8\n"
      "pair_coeff * * 0 1 1.5\npair_modify table 0\n";
  Simulation stock, ours;
  load_molecules(stock, ""), load_molecules(ours, SUFFIX);
  expect_close(ours.measure(script + "kspace_style pppm 1e-6\nrun 0"),
               stock.measure(script + STOCK_EWALD + "run 0"), 10 * STOCK_ERROR);
  EXPECT_TRUE(mentions(ours.log(), {"splitting: Ewald"}));
}

}  // namespace
}  // namespace sog2d::test
