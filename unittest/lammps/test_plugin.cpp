// Loading and unloading, and several instances in one process.

#include <lammps.h>

#include <memory>

#include "harness/cases.h"

namespace sog2d::test {
namespace {

TEST(Plugin, RegistersEveryStyle)
{
  const Simulation simulation;
  for (const char *name : {"sog2d", "sog2d/tip4p", "sog2d/electrode"}) {
    EXPECT_TRUE(simulation.has_style("kspace", name)) << name;
  }
  for (const char *name : {"lj/cut/coul/sog", "coul/sog", "lj/cut/tip4p/sog"}) {
    EXPECT_TRUE(simulation.has_style("pair", name)) << name;
  }
}

TEST(Plugin, RefusesAnotherVersionOfLammps)
{
  Simulation simulation;
  simulation.run("plugin clear");
  auto *host = static_cast<LAMMPS_NS::LAMMPS *>(simulation.handle());
  host->version = "23 Jun 2022";
  host->num_ver = 20220623;
  const std::string error = simulation.refusal(load_plugin());
  EXPECT_TRUE(mentions(error, {"23 Jun 2022", "build"}));
  EXPECT_FALSE(simulation.has_style("kspace", "sog2d"));
}

using Lifetime = SplittingTest;

TEST_P(Lifetime, ClearLeavesNothingBehind)
{
  Simulation simulation(salt_water(), coulomb(GetParam(), 1e-3) + "run 1\nclear\n" + load_plugin());
  simulation.load(charged_salt());
  expect_exact(simulation.measure(coulomb(GetParam()) + "run 0"), ACCURACY);
}

TEST_P(Lifetime, UnloadingInUseAndLoadingAgainWorks)
{
  Simulation simulation(salt(), coulomb(GetParam()) + R"(
      run 1
      plugin unload kspace sog2d
      plugin unload pair lj/cut/coul/sog)");
  EXPECT_FALSE(simulation.has_style("kspace", "sog2d"));
  simulation.run("plugin clear\n" + load_plugin());
  expect_exact(simulation.measure(coulomb(GetParam()) + "run 0"), ACCURACY);
}

TEST_P(Lifetime, StylesCanBeSwappedForStockOnesAndBack)
{
  Simulation simulation(salt(), coulomb(GetParam()) + "run 1");
  simulation.run(coulomb("long") + "kspace_style pppm 1e-3\nkspace_modify slab 3\nrun 1");
  expect_exact(simulation.measure(coulomb(GetParam()) + "run 1"), ACCURACY);
  expect_exact(simulation.measure(coulomb(GetParam() == "sog" ? "long" : "sog") + "run 1"),
               ACCURACY);
}

TEST_P(Lifetime, InstancesInOneProcessDoNotDisturbEachOther)
{
  Simulation first(salt(), coulomb(GetParam()));
  first.measure();
  auto second = std::make_unique<Simulation>(salt_water(), coulomb("sog", 1e-3, 6));
  second->measure();
  expect_exact(first.measure("run 1 pre no"), ACCURACY);
  expect_exact(second->measure("run 1 pre no"), 1e-3);

  // Destroying a stock solver may clean up the whole of FFTW.
  second->run(coulomb("long") + "kspace_style pppm 1e-3\nkspace_modify slab 3\nrun 0");
  second.reset();
  expect_exact(first.measure("run 1 pre no"), ACCURACY);
}

RUN_ON_BOTH_SPLITTINGS(Lifetime);

TEST(PairStyleAlone, KeepsItsKspaceStyleWhenReplaced)
{
  Simulation simulation(salt(), coulomb("sog") + "run 0");
  expect_exact(simulation.measure("pair_style coul/sog 8\npair_coeff * *\nrun 0"), ACCURACY);
  expect_exact(simulation.measure(pair_style("long", "coul/long 8") + "pair_coeff * *\nrun 0"),
               ACCURACY);
  expect_exact(simulation.measure("pair_style coul/sog 8\npair_coeff * *\nrun 0"), ACCURACY);
}

}  // namespace
}  // namespace sog2d::test
