// The two-body styles that are served from a table of their `single`, and those beside them that
// have no Coulomb term.

#include <cstdio>
#include <fstream>

#include "harness/cases.h"
#include "harness/stock_comparison.h"

namespace sog2d::test {
namespace {

struct Style : Named {
  std::string style;
  std::string arguments;
  std::string coefficients;
  std::string others;  // for one pair of types, with a cutoff of its own

  [[nodiscard]] bool has_coulomb() const { return style.find("coul") != std::string::npos; }

  /// Only the heavy atoms have much of a term.
  [[nodiscard]] std::string script() const
  {
    if (has_coulomb())
      return "pair_style " + style + " " + arguments + "\npair_coeff * * " + coefficients +
             "\npair_coeff 2 3 " + others + "\npair_modify shift yes\n";
    return "pair_style hybrid/overlay coul/long 8 " + style + " " + arguments +
           "\npair_coeff * * coul/long\npair_coeff * * " + style + " " + coefficients +
           "\npair_coeff 2 3 " + style + " " + others + "\npair_modify shift yes\n";
  }
};

std::vector<Style> styles()
{
  return {
      {{"Morse"}, "morse", "9", "0.2 1.5 1.2", "0.3 1.2 3 6"},
      {{"MorseSmooth"}, "morse/smooth/linear", "7", "0.2 1.5 1.2", "0.3 1.2 3 6"},
      {{"Pedone"}, "pedone", "7", "0.2 1.5 1.2 0.5", "0.3 1.2 3 20 6"},
      {{"Gauss"}, "gauss", "7", "2 0.3", "-1 0.1 5"},
      {{"GaussCut"}, "gauss/cut", "7", "2 3 0.2", "-1 4 1 5"},
      {{"Expand"}, "lj/expand", "7", "0.1 0.7 0.3", "0.2 2 1 5"},
      {{"ExpandCoulomb"}, "lj/expand/coul/long", "6 8", "0.1 0.7 0.3", "0.2 2 1 8"},
      {{"Gromacs"}, "lj/gromacs", "5 7", "0.1 1", "0.2 3 3.5 6"},
      {{"NineSix"}, "lj96/cut", "7", "0.1 1", "0.2 3 5"},
      {{"Mie"}, "mie/cut", "7", "0.1 1 14 5", "0.2 3 20 7.5 5"},
      {{"NM"}, "nm/cut", "7", "0.1 1.1 10 4", "0.2 3.2 9 6 5"},
      {{"NMCoulomb"}, "nm/cut/coul/long", "7 8", "0.1 1.1 10 4", "0.2 3.2 9 6 5"},
      {{"Soft"}, "soft", "3", "10", "5 5"},
      {{"Yukawa"}, "yukawa", "0.5 8", "3", "-5 5"},
      {{"Spica"}, "lj/spica", "9", "lj12_4 0.3 1", "lj9_6 0.5 3 6"},
      {{"SpicaCoulomb"}, "lj/spica/coul/long", "6.3 8", "lj12_4 0.3 1", "lj9_6 0.5 3 9"},
      {{"Sdk"}, "lj/sdk", "9", "lj12_6 0.3 1", "lj9_6 0.5 3 6"},
      {{"SdkCoulomb"}, "lj/sdk/coul/long", "8", "lj12_6 0.3 1", "lj9_6 0.5 3 6"},
      {{"Buckingham"}, "buck", "7", "900 0.25 3", "2000 0.3 20 5"},
      {{"Born"}, "born", "7", "5 0.3 1 3 1", "1 0.3 3 20 10 5"},
      {{"Class2"}, "lj/class2", "7", "0.1 1", "0.2 3 5"},
  };
}

class TwoBodyStyle : public testing::TestWithParam<Style> {
 protected:
  void SetUp() override
  {
    if (!Simulation().has_style("pair", GetParam().style.c_str())) GTEST_SKIP();
  }
};

TEST_P(TwoBodyStyle, GivesTheStockForcesEnergyAndVirial)
{
  expect_as_stock(load_bulk_water, GetParam().script(), 2 * ACCURACY);
}

TEST_P(TwoBodyStyle, KeepsTheStockFiles)
{
  const std::string script = GetParam().script();
  expect_stock_files(load_bulk_water, script,
                     GetParam().has_coulomb() ? "" : script.substr(script.find("pair_coeff")));
}

TEST_P(TwoBodyStyle, TellsComputesOfEachPair)
{
  if (GetParam().style == "lj/spica" || GetParam().style == "lj/sdk")
    GTEST_SKIP() << "the stock style reads coefficients that it has not set";
  expect_stock_pairs(GetParam().script());
}

RUN_ON_ROWS(TwoBodyStyle, styles());

/// Writes a file of two tables, which start at different distances.
void write_tables(const std::string &grid)
{
  if (is_first_rank()) std::remove("pair.table");
  Simulation(salt(),
             "pair_style born 9\npair_coeff * * 5 0.3 1.5 1 0\npair_coeff 1 2 2 0.35 3 9 0\n"
             "pair_write 1 1 " +
                 grid +
                 " 0.8 8 pair.table LIGHT\n"
                 "pair_write 1 2 " +
                 grid + " 2 8 pair.table HEAVY");
}

std::string tables(const std::string &arguments)
{
  return "pair_style hybrid/overlay coul/long 8 table " + arguments +
         "\npair_coeff * * coul/long\npair_coeff * * table pair.table LIGHT 7\n"
         "pair_coeff 1*2 1*3 table pair.table HEAVY\n";
}

TEST(Table, IsServedWithEachWayOfInterpolating)
{
  for (const auto &[grid, arguments] : {std::pair("500 r", "spline 800"),
                                        {"500 rsq", "linear 300"},
                                        {"500 r", "linear 100000"},
                                        {"500 r", "lookup 200"},
                                        {"500 r", "bitmap 9"}}) {
    SCOPED_TRACE(arguments);
    write_tables(grid);
    expect_as_stock(load_bulk_water, tables(arguments), 2 * ACCURACY);
  }
}

TEST(Table, FindsItsStartInItsFirstRowIfNothingElseTells)
{
  if (is_first_rank())
    std::ofstream("pair.table") << "# A comment\nLIGHT # and another\nN 3\n\n1 0.8 3 2\n2 3 1 0.5\n"
                                   "3 8 0 0\n\nHEAVY\n\nN 3\n\n1 2 9 4\n2 4 3 1\n3 8 0 0\n";
  expect_as_stock(load_bulk_water, tables("spline 50"), 2 * ACCURACY);
}

TEST(Table, StopsForAPairBelowItsStartAsTheStockOneDoes)
{
  write_tables("500 r");
  Simulation alone(MPI_COMM_SELF);  // since only the rank that has the pair knows
  alone.load(System{{20, 20}}.add({5, 5, 0, 1}).add({7.01, 5, 0, -1}), SUFFIX);
  alone.run(tables("spline 800") + sog2d_style() + "run 0");
  EXPECT_TRUE(mentions(alone.refusal("set atom 2 x 6.99\nrun 0"), {"inner cutoff"}));
}

TEST(Table, IsLeftToTheStockStyleIfItIsTooRough)
{
  write_tables("500 r");
  Simulation stock, ours;
  load_bulk_water(stock, ""), load_bulk_water(ours, SUFFIX);
  const std::string pairs = tables("lookup 30000");
  expect_close(ours.measure(pairs + "kspace_style pppm 1e-9\nrun 0"),
               stock.measure(pairs + STOCK_EWALD + "run 0"), ACCURACY);
  EXPECT_TRUE(mentions(ours.log(), {"u-series", "pair table, perpetual"}));
}

TEST(Table, TakesNewSettingsAndKeepsTheStockFiles)
{
  write_tables("500 r");
  const std::string pairs = tables("spline 800");
  expect_stock_files(load_bulk_water, pairs, pairs.substr(pairs.find("pair_coeff")));

  const std::string alone = "pair_coeff * * pair.table LIGHT 7\nrun 0\n";
  const std::string twice =
      "pair_style table linear 100\n" + alone + "pair_style table spline 300\n" + alone;
  expect_close(evaluate(salt(), twice, SUFFIX), evaluate(salt(), twice), 1e-13);
}

TEST(TabulatedTerm, HasAMeasuredErrorWithinItsShareAtAnyAccuracy)
{
  const std::string morse =
      "pair_style hybrid/overlay coul/sog 8 morse 9\npair_coeff * * coul/sog\n"
      "pair_coeff * * morse 2 2.5 3.2\n";
  const State exact = evaluate(salt(), morse + sog2d_style(1e-13));
  for (const double accuracy : {1e-3, 1e-7, 1e-11}) {
    Simulation ours(salt(), SUFFIX + morse + sog2d_style(accuracy));
    expect_close(ours.measure(), exact, accuracy);
    const double measured = number_after(lines_with(ours.log(), "tables"), "force error =");
    EXPECT_GT(measured, 0);
    EXPECT_LT(measured, 0.2 * accuracy);
  }
}

TEST(TabulatedTerm, ServesAtomsThatOverlapInASteepCore)
{
  const System system = salt().add({3, 3, 15, 0}, OXYGEN).add({3.3, 3, 15, 0}, OXYGEN);
  const std::string mie =
      "pair_style hybrid/overlay coul/sog 8 mie/cut 9\npair_coeff * * coul/sog\n"
      "pair_coeff * * mie/cut 0.1 2.5 12 6\n" +
      sog2d_style();
  const State stock = evaluate(system, mie), ours = evaluate(system, mie, SUFFIX);
  EXPECT_LT(force_error(ours, stock), 1e-13 * std::abs(stock.forces.back()[0]));
}

TEST(TabulatedTerm, FollowsFixAdaptInEachStep)
{
  const std::string script = R"(
      pair_style hybrid/overlay coul/sog 8 morse 9
      pair_coeff * * coul/sog
      pair_coeff * * morse 0.5 1.5 3
      variable depth equal abs(step-2)
      variable place equal 3+step/10
      fix change all adapt 1 pair morse d0 1 * v_depth pair morse r0 2 2 v_place
  )";
  // Only with many atoms is that faster than the stock style.
  for (const auto &[cell, count] : {std::pair(Cell{16, 14}, 40), {Cell{46, 46}, 800}}) {
    const System system = ions(cell, 20, count);
    Simulation stock(system, script + sog2d_style()), ours(system, SUFFIX + script + sog2d_style());
    const std::vector<State> expected = stock.watch("run 4", 1), found = ours.watch("run 4", 1);
    EXPECT_EQ(count_lines_with(ours.log(), "pair morse, perpetual"), count < 100 ? 1 : 0);
    ASSERT_EQ(found.size(), 5);
    for (std::size_t step = 0; step < found.size(); ++step)
      EXPECT_LT(force_error(found[step], expected[step]), 2 * ACCURACY) << step;
  }
}

TEST(Gauss, StillCountsItsOccupiedWells)
{
  const std::string script = R"(
      pair_style hybrid/overlay coul/sog 8 gauss 8
      pair_coeff * * coul/sog
      pair_coeff * * gauss 1 0.03
      compute wells all pair gauss
      thermo_style custom c_wells[1]
  )" + sog2d_style() + "run 0";
  const double stock = value_after(salt(), script, "c_wells[1]");
  EXPECT_GT(stock, 0);
  EXPECT_EQ(value_after(salt(), SUFFIX + script, "c_wells[1]"), stock);
}

}  // namespace
}  // namespace sog2d::test
