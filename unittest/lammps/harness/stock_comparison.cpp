#include "stock_comparison.h"

#include <gtest/gtest.h>

#include <fstream>
#include <iterator>

#include "checks.h"
#include "ranks.h"
#include "scripts.h"

namespace sog2d::test {
namespace {

const std::string PPPM = "kspace_style pppm " + text(ACCURACY) + "\n";

std::string contents_of(const std::string &path)
{
  std::ifstream file(path);
  return {std::istreambuf_iterator<char>(file), {}};
}

}  // namespace

void load_bulk_water(Simulation &simulation, const std::string &preamble)
{
  simulation.load(salt_water().with_box(-3, 13).with_boundary("p p p"),
                  preamble + "special_bonds lj 0.001 0.5 1 coul 0.2 0.8333 1\n");
}

void expect_as_stock(const Loader &load, const std::string &pairs, double tolerance,
                     const std::string &keywords)
{
  Simulation stock, ours;
  load(stock, ""), load(ours, SUFFIX);
  const State expected = stock.measure(pairs + "\n" + STOCK_EWALD + keywords + "run 0");
  expect_close(ours.measure(pairs + "\n" + PPPM + keywords + "run 0"), expected, tolerance);
  EXPECT_TRUE(mentions(ours.log(), {"u-series"}));
  EXPECT_EQ(count_lines_with(ours.log(), ", perpetual"), 0);

  constexpr double LOOSER = 30;
  const std::string rough = "kspace_style pppm " + text(LOOSER * ACCURACY) + "\n" + keywords;
  const State step = ours.watch(rough + "kspace_modify precision mixed\nrun 1", 1).back();
  EXPECT_LE(force_error(step, expected), LOOSER * ACCURACY + tolerance);
}

void expect_stock_pairs(const std::string &pairs, const std::string &keywords)
{
  const std::string script = pairs +
                             "group rest subtract all cations\n"
                             "compute both cations group/group rest kspace yes\n"
                             "thermo_style custom c_both c_both[3]\n";
  Simulation stock, ours;
  load_bulk_water(stock, ""), load_bulk_water(ours, SUFFIX);
  stock.run(script + STOCK_EWALD + keywords + "run 0");
  ours.run(script + "kspace_style pppm 1e-7\n" + keywords + "run 0");
  for (const char *formula : {"c_both", "c_both[3]"})
    EXPECT_NEAR(ours.value(formula), stock.value(formula), 5 * ACCURACY * COULOMB_CONSTANT);
}

void expect_stock_files(const Loader &load, const std::string &pairs, const std::string &again)
{
  const std::string pppm = "\nkspace_style pppm 1e-5\nkspace_modify gewald 0.4 cutoff/adjust no\n";
  const auto write = [&](const std::string &name, const std::string &preamble) {
    Simulation writer;
    load(writer, preamble);
    State state = writer.measure(pairs + pppm + "run 0");
    writer.run("write_restart " + name + ".restart\nwrite_data " + name + ".data pair ij");
    return state;
  };
  const auto read = [&](const std::string &name, const std::string &preamble) {
    Simulation reader;
    reader.run(preamble + "read_restart " + name + ".restart\n" + again + pppm);
    return reader.measure();
  };
  write("stock", "");
  const State ours = write("ours", SUFFIX);
  if (is_first_rank()) {
    EXPECT_EQ(contents_of("ours.data"), contents_of("stock.data"));
  }
  expect_close(read("ours", ""), read("stock", ""), 1e-11);
  expect_close(read("stock", SUFFIX), ours, 1e-9);
}

}  // namespace sog2d::test
