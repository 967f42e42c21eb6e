// Threads change results by rounding alone, and a run repeats to the last bit.

#include <thread>

#include "harness/capacitor.h"
#include "harness/cases.h"
#include "support/threads.h"

namespace sog2d::test {
namespace {

struct Input : Named {
  System system;
  std::string script;
  std::string preamble{};
};

// Each has atoms enough for several threads in every pass.
std::vector<Input> inputs()
{
  const System melt = ions({48, 44}, 36, 2400), wider = System(melt).with_box(-3, 39);
  const std::string plain = force_field("sog") + sog2d_style();
  const std::string water = "replicate 5 5 1\n";
  const std::string plates = "replicate 6 6 1\n" + LIQUID;
  return {
      {{"Slab"}, melt, plain},
      {{"ThinFilm"}, ions({160, 150}, 1, 1600), plain + "kspace_modify longrange fft"},
      {{"DirectWaves"}, melt, plain + "kspace_modify longrange direct eta 0.5"},
      {{"FilmUnderVapour"}, System(melt).add({3, 3, 400, 1}), plain},
      {{"TiltedBulk"}, System(melt).opened_to("p p p").with_tilts(9, -7, 5), plain},
      {{"Wire"}, System(melt).opened_to("f p f"), plain},
      {{"ClusterWithStrays"}, System(melt).add({3, 3, 900, 1}).opened_to("f f f"), plain},
      {{"NewtonOff"}, melt, plain, "newton off"},
      {{"Dispersion"}, melt, plain + "pair_modify mix arithmetic\nkspace_modify dispersion yes"},
      {{"Walls"}, wider, plain + "kspace_modify wall zlo EDGE metal wall zhi EDGE metal voltage 1"},
      {{"Tip4p"},
       salt_water(),
       water + "pair_style lj/cut/tip4p/sog 3 4 1 1 0.15 8\n" + lennard_jones() +
           "kspace_style sog2d/tip4p 1e-6"},
      {{"TablesAndScaledBonds"},
       salt_water(),
       water + SUFFIX +
           "pair_style hybrid/overlay coul/long 8 morse 7\npair_coeff * * coul/long\n" +
           "pair_coeff * * morse 0.01 1 2\n" + sog2d_style(),
       "special_bonds lj 0.5 0.2 1 coul 0.1 0.6 1"},
      {{"Electrodes"}, capacitor(12), plates},
      {{"ElectrodesWithNoMatrix"},
       capacitor(12),
       plates + "unfix plates\n" + CONP + "symm on algo cg 1e-16"}};
}

State after_steps(const Input &input, int threads)
{
  Simulation simulation;
  simulation.load(input.system, input.preamble);
  simulation.run(input.script + "\nkspace_modify verify 20 threads " + text(threads) +
                 "\ngroup mobile type 1 2\nfix move mobile move linear 0.5 0.3 0");
  State state = simulation.measure("run 3");
  EXPECT_LT(verified_error(simulation.log()), ACCURACY);
  return state;
}

using Threads = testing::TestWithParam<Input>;

TEST_P(Threads, RepeatAndAgreeWithOneAndWithTheDirectSum)
{
  const State first = after_steps(GetParam(), 3), second = after_steps(GetParam(), 3);
  EXPECT_EQ(first.forces, second.forces);
  EXPECT_EQ(first.energy, second.energy);
  EXPECT_EQ(first.atom_virials, second.atom_virials);
  const State alone = after_steps(GetParam(), 1);
  expect_close(first, alone, ACCURACY / 3);  // steps may be in mixed precision
  expect_close(after_steps(GetParam(), 16), alone, ACCURACY / 3);
}

RUN_ON_ROWS(Threads, inputs());

TEST(ThreadCount, MayChangeBetweenRunsAndIsLogged)
{
  Simulation simulation(ions({48, 44}, 36, 1200), coulomb("sog"));
  const State alone = simulation.measure();
  EXPECT_EQ(lines_with(simulation.log(), "SOG2D threads"), "");
  for (const int threads : {4, 2}) {
    expect_close(simulation.measure("kspace_modify threads " + text(threads) + "\nrun 0"), alone,
                 1e-12);
    if (has_openmp()) {
      EXPECT_EQ(number_after(simulation.log(), "SOG2D threads:"), threads);
    }
  }
  const std::string log = simulation.run("kspace_modify threads 3\nrun 2 pre no");
  EXPECT_EQ(count_lines_with(log, "SOG2D threads: 3"), has_openmp() ? 1 : 0);
  expect_close(simulation.measure("kspace_modify threads auto\nrun 0"), alone, ACCURACY / 100);
}

TEST(ThreadCount, IsThatOfTheOpenmpPackage)
{
  Simulation simulation;
  if (!simulation.has_style("fix", "OMP") || !has_openmp()) GTEST_SKIP();
  simulation.load(salt(), "package omp 3");
  EXPECT_EQ(number_after(simulation.run(coulomb("sog") + "run 0"), "SOG2D threads:"), 3);
  EXPECT_EQ(number_after(simulation.run("kspace_modify threads 2\nrun 0"), "SOG2D threads:"), 2);
}

TEST(ThreadCount, DrawsAWarningPastTheProcessors)
{
  if (!has_openmp()) GTEST_SKIP();
  const int threads = static_cast<int>(std::thread::hardware_concurrency()) / rank_count() + 2;
  Simulation simulation(salt(), coulomb("sog") + "kspace_modify threads " + text(threads));
  EXPECT_EQ(count_lines_with(warnings(simulation.run("run 0\nrun 0")), "threads on a node"), 1);
}

TEST(ThreadCount, IsRefusedOutsideItsRange)
{
  for (const std::string count : {"0", "-2", "1025"}) {
    Simulation simulation(salt(), coulomb("sog"));
    EXPECT_TRUE(mentions(simulation.refusal("kspace_modify threads " + count),
                         {"threads must be from 1 to 1024"}));
  }
}

}  // namespace
}  // namespace sog2d::test
