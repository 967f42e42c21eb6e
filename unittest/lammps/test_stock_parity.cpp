// Where LAMMPS reaches into a pair or kspace style, it finds what it would in the stock one.

#include <cmath>
#include <fstream>
#include <iterator>
#include <sstream>

#include "harness/cases.h"

namespace sog2d::test {
namespace {

const std::string PLAIN = "pair_style lj/cut/coul/long 8\n" + lennard_jones();
const std::string CHARGES = "pair_style coul/long 8\npair_coeff * *\n";
const std::string PPPM = "kspace_style pppm " + text(ACCURACY) + "\nkspace_modify slab 3.0\n";

TEST(Scale, IsOneAgainInTheRunAfterFixAdapt)
{
  Simulation simulation(salt(), SUFFIX + CHARGES + PPPM + R"(
      variable part equal 0.3
      fix fade all adapt 1 kspace v_part
      run 0
      unfix fade)");
  expect_exact(simulation.measure(), ACCURACY);
}

TEST(FftBench, EndsWithoutATiming)
{
  Simulation simulation(salt(), SUFFIX + PLAIN + PPPM + "kspace_modify fftbench yes\nrun 1");
  EXPECT_TRUE(mentions(simulation.log(), {"fftbench has no effect", "Loop time"}));
  EXPECT_FALSE(mentions(simulation.log(), {"FFT time"}));
  EXPECT_TRUE(mentions(simulation.run("kspace_modify fftbench yes\nrun 1 pre no"), {"Loop time"}));
}

TEST(FftBench, TimesTheStockSolver)
{
  if (rank_count() > 1) GTEST_SKIP() << "LAMMPS repeats by each rank's own clock, and may hang";
  const Simulation simulation(salt(), SUFFIX + PLAIN + PPPM +
                                          "kspace_modify fftbench yes\nrun 0\n"
                                          "kspace_modify slab nozforce\nrun 1");
  EXPECT_GT(number_after(simulation.log(), "FFT time (% of Kspce) ="), 0);
}

TEST(TuneKspace, TriesItsSolvers)
{
  const System bulk = salt().with_box(-1, 15).with_boundary("p p p");
  Simulation simulation(bulk,
                        SUFFIX + PLAIN + "kspace_style pppm 1e-4\nfix tune all tune/kspace 2");
  // In step 7 each rank would pick the fastest by its own clock, and they may disagree.
  EXPECT_TRUE(mentions(simulation.run("run 6"), {"Ewald initialization", "MSM initialization"}));
  EXPECT_EQ(simulation.value("step"), 6);
}

const std::string FOR_STOCK_ALONE = "kspace_modify slab 3 slab nozforce\n";

TEST(StockSolver, TakesEverySettingAndShowsItsChoices)
{
  const std::string dispersive = "pair_style lj/long/coul/long long long 8\n" + lennard_jones();
  for (const std::string &input :
       {PLAIN + "kspace_style pppm 1e-4\nkspace_modify mesh 9 8 10 order 3 gewald 0.31 diff ad\n",
        PLAIN + "kspace_style pppm/cg 1e-4 0.5\nkspace_modify force 0.002 minorder 3\n",
        PLAIN + "kspace_style ewald 1e-4\nkspace_modify kmax/ewald 3 4 5\n",
        dispersive + "kspace_style pppm/disp 1e-4\nkspace_modify mesh/disp 6 6 8 gewald/disp 0.3 "
                     "order/disp 4 mix/disp none\n",
        dispersive + "kspace_style ewald/disp 1e-4\n"}) {
    SCOPED_TRACE(input);
    const std::string runs = input + FOR_STOCK_ALONE + "run 0\nchange_box all x scale 1.1 remap";
    expect_close(evaluate(salt(), SUFFIX + runs), evaluate(salt(), runs), 1e-12);
  }
}

TEST(StockSolver, GetsTheListsOfRespaThoughItInitialisesThePairStyleTwice)
{
  const System bulk = salt().with_box(-1, 15).with_boundary("p p p");
  const std::string rest = R"(
      kspace_style pppm/disp 1  # no accuracy that sog2d could go by
      kspace_modify force/disp/real 1e-3 force/disp/kspace 1e-2 mesh 8 8 8 gewald 0.3
      run_style respa 2 2 inner 1 3 4 outer 2
      fix move all nve
      run 2
      run 2)";
  for (const std::string styles :
       {"pair_style lj/long/coul/long long long 8\npair_coeff * * 0.1 3",
        "pair_style hybrid/overlay lj/long/coul/long long long 8 lj/cut 5\n"
        "pair_coeff * * lj/long/coul/long 0.1 3\npair_coeff 1 2 lj/cut 0.1 3"}) {
    SCOPED_TRACE(styles);
    const std::string input = styles + rest;
    const double stock = value_after(bulk, input, "fz[1]");
    EXPECT_NEAR(value_after(bulk, SUFFIX + input, "fz[1]"), stock, 1e-10);
  }
}

TEST(StockSolver, GoesOnInARunWithoutASetUp)
{
  const std::string input = PLAIN + "kspace_style pppm 1e-5\n" + FOR_STOCK_ALONE + "run 1\n";
  const double unbroken = value_after(salt(), input, "pe");
  EXPECT_NEAR(
      value_after(salt(), SUFFIX + input + "write_restart stock.restart\nrun 1 pre no", "pe"),
      unbroken, 1e-9);
}

TEST(ComputeNo, GivesThatPartOfTheStockSplitting)
{
  const std::string whole = PLAIN + PPPM;
  for (const char *off : {"kspace_modify compute no\n", "pair_modify compute no\n"}) {
    SCOPED_TRACE(off);
    const std::string input = whole + off;
    const State stock = evaluate(salt(), input);  // first, as its end frees all of FFTW's plans
    Simulation ours(salt(), SUFFIX + input);
    expect_close(ours.measure(), stock, 1e-12);
    EXPECT_TRUE(mentions(ours.log(), {"stock pppm", "compute no"}));
    ours.run("kspace_modify compute yes\npair_modify compute yes\nrun 0");
    EXPECT_NE(logged_plan(ours.log()), "");
  }
}

TEST(ComputeNo, OfAShortRangeSubStyleLeavesTheSolverAlone)
{
  Simulation simulation(salt(), SUFFIX + PPPM + R"(
      pair_style hybrid/overlay coul/long 8 lj/cut 8
      pair_coeff * * coul/long
      pair_coeff * * lj/cut 0.1 3
      pair_modify pair lj/cut compute no)");
  expect_exact(simulation.measure(), ACCURACY);
}

TEST(PairWrite, GivesTheStockNearField)
{
  constexpr double G_EWALD = 0.45;
  constexpr double R = 2;
  Simulation simulation(salt(), SUFFIX + CHARGES + PPPM +
                                    "pair_modify table 0\nkspace_modify gewald " + text(G_EWALD) +
                                    "\nrun 0\nshell rm -f near.table\n" + "pair_write 1 1 2 r " +
                                    text(R) + " 8 near.table NEAR 1 1");
  expect_exact(simulation.measure(), ACCURACY);
  if (!is_first_rank()) return;
  std::ifstream file("near.table");
  const std::string table(std::istreambuf_iterator<char>(file), {});
  std::istringstream row(table.substr(table.find("  1 ")));
  double index = 0, r = 0, energy = 0;
  row >> index >> r >> energy;
  EXPECT_NEAR(energy / COULOMB_CONSTANT, std::erfc(G_EWALD * R) / R, 1e-7);
}

const std::string OVERLAY = R"(
    pair_style hybrid/overlay morse 8 coul/long 8
    pair_coeff * * coul/long
    pair_coeff * * morse 0.1 1 3
    )";

TEST(PairWrite, MayBeFollowedByARunWithoutASetUp)
{
  const std::string start = PPPM + "neigh_modify every 2 check no\nrun 1\n";
  const std::string rest = start + "pair_write 1 2 2 r 2 8 between.table NEAR 1 -1\nrun 3 pre no";
  for (const std::string &styles : {SUFFIX + CHARGES, SUFFIX + OVERLAY})
    EXPECT_NEAR(value_after(salt(), styles + rest, "pe"), value_after(salt(), styles + start, "pe"),
                40 * ACCURACY * COULOMB_CONSTANT);
}

TEST(PairWrite, MayComeBetweenThePartsOfARun)
{
  const std::string start = SUFFIX + CHARGES + PPPM + "kspace_modify slab 6\n";
  const std::string run = "run 4 every 2 'pair_write 1 2 2 r 2 8 parts.table NEAR 1 -1'";
  EXPECT_NEAR(value_after(salt(), start + run, "pe"), value_after(salt(), start + "run 0", "pe"),
              120 * ACCURACY * COULOMB_CONSTANT);
}

TEST(ChangeOfSolver, BeforeARunWithoutASetUpKeepsThePairsOrIsRefused)
{
  Simulation simulation(salt(), SUFFIX + OVERLAY + PPPM + "kspace_modify compute no\nrun 1");
  const double morse = simulation.value("evdwl");
  simulation.run("kspace_modify compute yes\nwrite_data between.data nocoeff\nrun 2 pre no");
  EXPECT_NEAR(simulation.value("evdwl"), morse, 1e-9);
  simulation.run("run 1\nkspace_modify compute no\nwrite_data between.data nocoeff");
  EXPECT_TRUE(mentions(simulation.refusal("run 2 pre no"), {"change of solver", "pre yes"}));
}

TEST(Names, FindThePairStyleWithAndWithoutTheSuffix)
{
  const double whole = value_after(salt(), CHARGES + sog2d_style() + "run 0", "pe");
  const std::string input = SUFFIX + CHARGES + PPPM + "variable half equal 0.5\n";
  for (const char *command : {"suffix off\nfix fade all adapt 1 pair coul/long",
                              "suffix opt\nfix fade all adapt 1 pair coul/long",
                              "fix fade all adapt 1 pair coul/long/sog2d"}) {
    SCOPED_TRACE(command);
    const std::string script = input + command + " scale * * v_half kspace v_half\nrun 0";
    EXPECT_NEAR(value_after(salt(), script, "pe"), whole / 2, 1e-4 * std::abs(whole));
  }
}

TEST(Tilt, FromTheRoundingOfARightAngleIsServed)
{
  Simulation simulation(salt(), SUFFIX + "change_box all triclinic\n" +
                                    "change_box all xz final 2e-15 yz final -4e-15\n" + CHARGES +
                                    PPPM);
  expect_exact(simulation.measure(), ACCURACY);
}

TEST(Tilt, IsRemovedByTheCommandInTheMessage)
{
  Simulation simulation(
      salt(), "change_box all triclinic\nchange_box all xz final 3 yz final -2\n" + coulomb("sog"));
  const std::string message = simulation.refusal("run 0");
  const std::size_t start = message.find('\'') + 1;
  const State state =
      simulation.measure(message.substr(start, message.rfind('\'') - start) + "\nrun 0");
  expect_close(state, evaluate(salt(), coulomb("sog", ACCURACY / 100)), ACCURACY);
}

// The box is far from the origin, where F.r would magnify the rounding of mixed precision.
TEST(Hybrid, HasTheVirialOfItsSubStyles)
{
  const System far = salt().shifted_by({0, 0, 3e5});
  const std::string solver = sog2d_style(1e-4) + "kspace_modify precision mixed\n";
  const State whole = evaluate(far, force_field("sog") + solver + "pair_coeff * * 0.1 3");
  const std::string rest =
      " lj/cut 8\npair_modify shift yes\npair_coeff * * coul/sog\npair_coeff * * lj/cut 0.1 3\n" +
      solver;
  for (const std::string hybrid : {"overlay coul/sog 8", "scaled 1 coul/sog 8 1"}) {
    SCOPED_TRACE(hybrid);
    const bool is_scaled = hybrid[0] == 's';
    const State parts =
        evaluate(is_scaled ? salt() : far, ("pair_style hybrid/" + hybrid).append(rest));
    for (int c = 0; c < 6; ++c) EXPECT_NEAR(parts.virial.value()[c], whole.virial.value()[c], 4e-3);
  }
}

double pairs_within(const System &system, double reach)
{
  double count = 0;
  for (const Site &a : system.sites)
    for (const Site &b : system.sites)
      for (int i = -1; i <= 1; ++i)
        for (int j = -1; j <= 1; ++j) {
          const double r =
              length({a.x - b.x + i * system.cell.lx, a.y - b.y + j * system.cell.ly, a.z - b.z});
          if (r > 0 && r < reach) count += 0.5;
        }
  return count;
}

TEST(Balance, WeighsByOurPairs)
{
  for (const auto &[styles, lists] : {std::pair{PLAIN, 1},
                                      {OVERLAY, 1},
                                      {OVERLAY + "compute part all pair coul/long\n", 2},
                                      {PLAIN + "run_style respa 2 2 inner 1 3 4 outer 2\n", 1}}) {
    const double mean = lists * pairs_within(salt(), CUTOFF + 2) / rank_count();
    Simulation simulation(salt(), SUFFIX + styles);
    simulation.run(PPPM + GIVEN_CUTOFF + "run 0");
    const std::string log = simulation.run("balance 0.5 shift x 5 1 weight neigh 1");
    EXPECT_EQ(warnings(log), "");
    EXPECT_NEAR(number_after(log, "initial/final maximal load/proc =") /
                    number_after(log, "initial/final imbalance factor  ="),
                mean, 1e-3 * mean);
    simulation.run("fix level all balance 2 0.5 shift x 5 1 weight neigh 1\nrun 4");
    EXPECT_NEAR(simulation.value("f_level[1]/f_level"), mean, 1e-3 * mean);
    simulation.run("neighbor 1 bin\nrun 4");
    EXPECT_NEAR(simulation.value("f_level[1]/f_level"),
                lists * pairs_within(salt(), CUTOFF + 1) / rank_count(), 1e-3 * mean);
  }
}

TEST(Colloids, AreServedInMicrometres)
{
  // Charges of 600 e, some micrometres apart.
  System colloids = salt().with_units("micro").with_charges_times(600);
  constexpr double STRETCH = 1e4;
  colloids.cell = {STRETCH * colloids.cell.lx, STRETCH * colloids.cell.ly};
  for (Site &site : colloids.sites)
    site = {STRETCH * site.x, STRETCH * site.y, STRETCH * site.z, site.q};
  colloids.with_box(-STRETCH, 13 * STRETCH);
  for (const double accuracy : {1e-4, 1e-8}) {
    Simulation simulation(colloids, SUFFIX + CHARGES + "kspace_style pppm " + text(accuracy) +
                                        "\nkspace_modify slab 3");
    const State state = simulation.measure();
    EXPECT_NE(logged_plan(simulation.log()), "");
    EXPECT_EQ(warnings(simulation.log()), "");
    EXPECT_LE(force_error(state, exact_forces_and_energies(state)), accuracy);
  }
}

}  // namespace
}  // namespace sog2d::test
