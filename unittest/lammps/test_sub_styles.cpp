// What the sub-styles of a hybrid share, and what LAMMPS's lists hold for the stock ones.

#include "harness/cases.h"
#include "harness/stock_comparison.h"
#include "library.h"

namespace sog2d::test {
namespace {

// Formulas and tables, on the same pairs and on others.
const std::string MEDLEY = R"(
    pair_style hybrid/overlay lj/cut/coul/long 8 morse 6 buck/coul/long 7 8 lj/cut 5 yukawa 1 9 morse 7
    pair_coeff 1*3 1*4 lj/cut/coul/long 0.1 1
    pair_coeff 4 4 buck/coul/long 900 0.25 3
    pair_coeff 1*3 3 morse 1 0.2 1.5 3
    pair_coeff 1 2 morse 2 0.3 1.2 3.5
    pair_coeff 3 3*4 lj/cut 0.2 1.1
    pair_coeff * * yukawa 4
)";

TEST(SharedSum, GivesTheStockResults)
{
  expect_as_stock(load_bulk_water, MEDLEY, 2 * ACCURACY);
}

TEST(SharedSum, KeepsEachStylesFactorsForBondedPairs)
{
  expect_as_stock(load_bulk_water, MEDLEY + "pair_modify pair yukawa special lj 0.7 0.2 1",
                  2 * ACCURACY);
}

TEST(SharedSum, LeavesOutAStyleThatIsSwitchedOff)
{
  for (const char *off :
       {"pair_modify pair morse 2 compute no", "pair_modify pair morse 1 compute no"})
    expect_as_stock(load_bulk_water, MEDLEY + off, 2 * ACCURACY);
}

TEST(SharedSum, TakesLessMemoryThanSumsApart)
{
  const std::string script = SUFFIX + R"(
      replicate 4 4 1
      pair_style hybrid/overlay coul/long 8 lj/cut 8 buck 8
      pair_coeff * * coul/long
      pair_coeff * * lj/cut 0.1 2
      pair_coeff * * buck 900 0.25 3
  )" + sog2d_style() + GIVEN_CUTOFF;
  const auto megabytes = [&](const std::string &reader) {
    return number_after(Simulation(salt(), script + reader + "\nrun 0").log(), "(min/avg/max) =");
  };
  EXPECT_LT(megabytes(""), megabytes("compute part all pair buck"));
}

TEST(SharedSum, StillGivesComputesEachStylesPart)
{
  for (const auto &[compute, formula] :
       {std::pair("all pair yukawa", "c_part"),
        {"all pair morse 2", "c_part"},
        {"all pressure NULL pair/hybrid lj/cut", "c_part*vol/68568.415"},
        {"all ti yukawa 1*4 v_one v_one", "c_part"}}) {
    SCOPED_TRACE(compute);
    Simulation stock, ours;
    if (!stock.has_style("compute", "ti") && std::string(compute).find(" ti ") != std::string::npos)
      continue;
    load_bulk_water(stock, ""), load_bulk_water(ours, SUFFIX);
    const std::string reader = std::string("variable one equal 1\ncompute part ") + compute +
                               "\nthermo_style custom c_part\nrun 0";
    stock.run(MEDLEY + STOCK_EWALD), stock.run(reader);
    ours.run(MEDLEY + "kspace_style pppm 1e-7\nrun 0"), ours.run(reader);
    EXPECT_NEAR(ours.value(formula), stock.value(formula), 1e-5);
  }
}

const std::string UNCOVERED = R"(
    pair_style hybrid/overlay coul/long 8 lj/cut 8
    pair_coeff * * lj/cut 0.1 2.5
    pair_coeff * 2*4 coul/long
)";

TEST(SharedSum, GivesNoNearFieldToChargesThatHaveNoCoulombStyle)
{
  const std::string script = UNCOVERED + sog2d_style() + GIVEN_CUTOFF;
  expect_close(evaluate(salt(), script, SUFFIX),
               evaluate(salt(), script + "compute part all pair lj/cut", SUFFIX), 1e-12);
}

TEST(SharedSum, LeavesSuchChargesTheFarFieldOfTheStockSolver)
{
  const auto load = [](Simulation &simulation, const std::string &preamble) {
    simulation.load(salt().with_boundary("p p p"), preamble);
  };
  expect_as_stock(load, UNCOVERED, 2 * ACCURACY, "kspace_modify gewald 0.52\n");

  // This compute would not find their pairs.
  Simulation ours;
  load(ours, SUFFIX);
  ours.run(UNCOVERED +
           "kspace_style pppm 1e-5\ncompute own cations group/group cations kspace yes\nrun 0");
  EXPECT_TRUE(mentions(ours.log(), {"the energy differs from that without the suffix"}));
}

/// Of this rank, in one of LAMMPS's lists.
int pairs_in_list(const Simulation &simulation, int list)
{
  int pairs = 0;
  for (int row = 0; row < lammps_neighlist_num_elements(simulation.handle(), list); ++row) {
    int atom = 0, count = 0, *partners = nullptr;
    lammps_neighlist_element_neighbors(simulation.handle(), list, row, &atom, &count, &partners);
    pairs += count;
  }
  return pairs;
}

TEST(StockList, HoldsOnlyItsStylesTypesToItsCutoff)
{
  const std::string moving =
      "velocity all set 0.3 0.2 0 units box\nfix move all nve\n"
      "neigh_modify every 1 check no\n";
  const std::string beside =
      "pair_style hybrid/overlay coul/long 8 zbl 3 4\npair_coeff * * coul/long\n"
      "pair_coeff 1 1*2 zbl 11 11\n" +
      moving;
  const System system = salt().with_boundary("p p p");
  Simulation stock(system, beside + STOCK_EWALD), ours(system, SUFFIX + beside + sog2d_style());
  expect_close(ours.measure("run 10"), stock.measure("run 10"), 2 * ACCURACY);

  constexpr int PARENT = 1;                // from which the sub-style's is picked
  if (SOG2D_LAMMPS_VERSION >= 20240829) {  // earlier ones give that list a cutoff for all types
    EXPECT_EQ(pairs_in_list(ours, PARENT), pairs_in_list(ours, 0));
  }
  EXPECT_GT(pairs_in_list(stock, 0), 4 * pairs_in_list(ours, PARENT));

  // A compute may count on all of them.
  const std::string counted =
      "compute near all coord/atom cutoff 7\ncompute sum all reduce sum c_near\n"
      "thermo_style custom c_sum\nrun 3";
  stock.run(counted), ours.run(counted);
  EXPECT_EQ(ours.value("c_sum"), stock.value("c_sum"));
}

TEST(StockStyle, IsNamedOnceIfItTakesMostOfAStep)
{
  // It has a thousand times as many pairs as ours.
  Simulation ours(salt(), SUFFIX + R"(
      pair_style hybrid/overlay coul/long 8 zbl 50 60
      pair_coeff * * coul/long
      pair_coeff * * zbl 11 11
      neigh_modify one 10000
  )" + sog2d_style(1e-3) + GIVEN_CUTOFF);
  const std::string log = ours.run("run 30\nrun 30");
  EXPECT_EQ(count_lines_with(log, "SOG2D advice"), 1);
  EXPECT_TRUE(mentions(lines_with(log, "SOG2D advice"), {"pair style zbl,"}));
}

}  // namespace
}  // namespace sog2d::test
