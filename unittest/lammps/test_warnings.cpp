// What the log says of values that differ from the stock solver's, and of likely mistakes.

#include "harness/cases.h"

namespace sog2d::test {
namespace {

const std::string INPUT = SUFFIX + "pair_style lj/cut/coul/long 8\n" + lennard_jones() +
                          "kspace_style pppm 1e-5\nkspace_modify slab 3\n";

struct Reading : Named {
  std::string part;
  std::string whole;
  std::vector<std::string> words;
};

std::vector<Reading> readings()
{
  return {
      {{"Groups"}, "group/group all", "group/group all kspace yes", {"group/group", "kspace yes"}},
      {{"FarFieldOfGroups"},
       "group/group all pair no kspace yes",
       "group/group all pair yes kspace on",
       {"pair yes"}},
      {{"Molecules"},
       "group/group all kspace yes molecule inter",
       "group/group all kspace yes molecule off",
       {"'molecule'"}},
      {{"Energy"}, "pe pair", "pe bond", {"compute pe", "kspace"}},
      {{"AtomEnergy"}, "pe/atom kspace", "pe/atom", {"pe/atom", "pair"}},
      {{"AtomStress"}, "stress/atom NULL pair", "stress/atom NULL virial", {"stress/atom"}},
      {{"Pair"}, "pair lj/cut/coul/long", "pair lj/cut/coul/long evdwl", {"elong"}},
      {{"Pairs"}, "pair/local dist eng", "pair/local dist", {"pair/local", "group/group"}},
  };
}

using OnePart = testing::TestWithParam<Reading>;

TEST_P(OnePart, DrawsOneWarningAndTheWholeNone)
{
  const std::string compute = "compute reading cations ";
  const std::string of_all = "compute reading all ";
  const std::string &command = GetParam().part.rfind("pe ", 0) == 0 ? of_all : compute;
  Simulation simulation(salt_water(), INPUT + command + GetParam().whole);
  EXPECT_EQ(lines_with(simulation.run("run 0"), "reads only"), "");
  const std::string log =
      simulation.run("uncompute reading\n" + command + GetParam().part + "\nrun 0\nrun 0");
  EXPECT_EQ(count_lines_with(warnings(log), "reads only"), 1);
  EXPECT_TRUE(mentions(lines_with(log, "reads only"), GetParam().words));
}

RUN_ON_ROWS(OnePart, readings());

TEST(SubStyles, DrawAWarningIfTheyHoldTheNearField)
{
  Simulation simulation(salt(), INPUT + R"(
      pair_style hybrid/overlay coul/long 8 lj/cut 8
      pair_coeff * * coul/long
      pair_coeff * * lj/cut 0.1 3
      compute short all pressure NULL pair/hybrid lj/cut
      compute whole all pressure NULL pair/hybrid coul/long kspace
      run 0)");
  EXPECT_EQ(lines_with(simulation.log(), "reads only"), "");
  simulation.run(R"(
      variable change equal 0.1
      compute near all pressure NULL pair/hybrid coul/long
      compute scaled all fep 300 pair coul/long scale 1 2 v_change
      run 0)");
  EXPECT_TRUE(mentions(lines_with(simulation.log(), "reads only"), {"pressure", "fep"}));
}

TEST(GroupsOfWhichOneIsUncharged, DrawNoWarningUntilItHasCharges)
{
  Simulation simulation(salt(), INPUT + R"(
      group inter id 1:2
      set group inter charge 0
      compute wall cations group/group inter
      run 0)");
  EXPECT_EQ(lines_with(simulation.log(), "reads only"), "");
  simulation.run("variable q equal step/4\nfix grow inter adapt 1 atom charge v_q\nrun 2");
  EXPECT_EQ(count_lines_with(simulation.log(), "reads only"), 1);
  simulation.run("compute whole cations group/group inter kspace yes\nrun 0");
  EXPECT_EQ(lines_with(simulation.log(), "reads only"), "");
}

TEST(OnePartOfTheStockSplitting, DrawsNoWarning)
{
  const Simulation simulation(
      salt(), INPUT + "kspace_modify slab nozforce\ncompute near cations group/group all\nrun 0");
  EXPECT_EQ(warnings(simulation.log()), "");
}

TEST(NetCharge, DrawsLammpsWarningOnce)
{
  Simulation charged(charged_salt(), INPUT + "run 0\nrun 0");
  EXPECT_EQ(count_lines_with(charged.log(), "not charge neutral, net charge = 3"), 1);
  EXPECT_EQ(count_lines_with(charged.run("kspace_modify slab nozforce\nrun 0"), "not charge"), 0);

  Simulation neutral(salt(), INPUT + "run 0");
  EXPECT_EQ(warnings(neutral.log()), "");
  neutral.run("variable q equal 1+step\nfix grow cations adapt 1 atom charge v_q\nrun 3");
  EXPECT_EQ(count_lines_with(neutral.log(), "not charge neutral"), 1);
}

TEST(ExcludedPairs, DrawANoticeUnderTheSuffix)
{
  Simulation simulation(salt(), INPUT + "run 0");
  EXPECT_FALSE(mentions(simulation.log(), {"excluded"}));
  EXPECT_EQ(count_lines_with(simulation.run("neigh_modify exclude type 1 1\nrun 0\nrun 0"),
                             "notice: excluded"),
            1);
}

TEST(ScaledPairs, DrawThatNoticeWhenTheScaleLeavesOne)
{
  const Simulation simulation(salt(), INPUT + R"(
      variable part equal ramp(1,0.5)
      fix fade all adapt 1 kspace v_part
      run 4)");
  EXPECT_EQ(count_lines_with(simulation.log(), "notice: excluded"), 1);
}

TEST(Molecules, DrawThatNoticeIfTheyLackCoulombsLawWithin)
{
  Simulation simulation(salt_water(), INPUT);
  if (!simulation.has_style("pair", "hybrid/molecular"))
    GTEST_SKIP() << "this LAMMPS has no hybrid/molecular";
  simulation.run(R"(
      pair_style hybrid/molecular lj/cut 8 coul/long 8
      pair_coeff * * lj/cut 0 1
      pair_coeff * * coul/long
      run 0)");
  EXPECT_EQ(count_lines_with(simulation.log(), "notice: excluded"), 1);
}

}  // namespace
}  // namespace sog2d::test
