// Each refusal is one error on all ranks that names the cause and the remedy.

#include <library.h>

#include <limits>

#include "harness/cases.h"

namespace sog2d::test {
namespace {

struct Mistake : Named {
  std::string script;  // follows a sound input
  std::vector<std::string> words;
  System system = salt();
};

std::vector<Mistake> wrong_boxes()
{
  const std::string tilt = "change_box all triclinic ";
  return {
      {{"SlabInABulk"}, "kspace_modify slab 3", {"slab", "boundary"}, salt().opened_to("p p p")},
      {{"WireInASlab"}, "kspace_modify wire 3", {"wire", "boundary"}},
      {{"WireWithoutForces"},
       "kspace_modify wire noxyforce",
       {"noxyforce", "setforce"},
       salt().opened_to("f f p")},
      {{"WallInABulk"},
       "kspace_modify wall zlo -2 metal",
       {"wall", "open in z"},
       salt().opened_to("p p p")},
      {{"WallAcrossX"},
       "kspace_modify wall zlo -2 metal",
       {"wall", "swap"},
       salt().opened_to("f p p")},
      {{"ElectrodeInAWire"},
       "fix e cations electrode/conp/sog2d 0 2",
       {"electrode", "open in z", "pppm/electrode"},
       salt().opened_to("f f p")},
      {{"TiltedWire"},
       tilt + "xz final 1 remap",
       {"xz", "tilt", "displace_atoms"},
       salt().opened_to("f f p")},
      {{"TiltedCluster"},
       tilt + "xy final 1 remap",
       {"xy final 0", "widened"},
       salt().opened_to("f f f")},
      {{"InfiniteCharge"},
       "variable huge atom 1e308*10\nset atom 17 charge v_huge",
       {"atom 17", "charge"}},
      {{"AbsurdCharge"}, "set atom 17 charge 1e160", {"charge"}},
      {{"TiltDuringARun"},
       tilt + "\nfix shear all deform 1 xz final 2\nrun 4",
       {"xz", "tilt", "fix shear"}},
      {{"TiltXz"}, tilt + "xz final 1 remap", {"xz", "tilt"}},
      {{"TiltYz"}, tilt + "yz final 1 remap", {"yz", "tilt"}},
      {{"HugeMesh"}, "kspace_modify mesh 40000 40000 40000", {"mesh", "limit"}},
      {{"HugeBox"},
       "change_box all x final 0 3e6 y final 0 3e6\nneighbor 2 nsq\n" + GIVEN_CUTOFF,
       {"mesh", "cutoff"}},
  };
}

std::vector<Mistake> wrong_arguments()
{
  return {
      {{"NoAccuracy"}, "kspace_style sog2d", {"accuracy"}},
      {{"ZeroAccuracy"}, "kspace_style sog2d 0", {"accuracy"}},

      {{"WordForAccuracy"}, "kspace_style sog2d fine", {"number", "accuracy"}},
      {{"UnreachableAccuracy"}, "kspace_style sog2d 1e-20", {"accuracy", "ask for"}},
      {{"AccuracyLostInRounding"},
       "set type 1 charge 1e4\nkspace_style sog2d 1e-13",
       {"rounding", "ask for"}},
      {{"UnreachableForce"}, "kspace_modify force 1e-25", {"accuracy"}},
      {{"ZeroForce"}, "kspace_modify force 0", {"force"}},
      {{"ExtraArgument"}, "kspace_style sog2d 1e-5 3", {"one number"}},
      {{"NoZForce"}, "kspace_modify slab nozforce", {"nozforce"}},
      {{"Wire"}, "kspace_modify wire 3", {"wire"}},
      {{"NarrowWindow"}, "kspace_modify order 2", {"order", "3", "24"}},
      {{"WideWindow"}, "kspace_modify order 25", {"order", "3", "24"}},
      {{"UnknownWindow"}, "kspace_modify window box", {"window", "kb"}},
      {{"NoWindow"}, "kspace_modify window", {"window"}},
      {{"NegativeEta"}, "kspace_modify eta -1", {"eta"}},
      {{"NegativeChebyshev"}, "kspace_modify chebyshev -1", {"chebyshev"}},
      {{"UnknownVariant"}, "kspace_modify longrange fast", {"longrange", "direct"}},
      {{"NegativeSample"}, "kspace_modify verify -1", {"verify"}},
      {{"UnknownKeyword"}, "kspace_modify colour blue", {"kspace_modify", "colour"}},
  };
}

std::string pair(const std::string &style, const std::vector<std::string> &coefficients)
{
  std::string script = "pair_style none\npair_style " + style + "\n";
  for (const std::string &line : coefficients) script += "pair_coeff " + line + "\n";
  return script;
}

std::vector<Mistake> wrong_pair_styles()
{
  const std::string slab = "\nkspace_modify slab 3";
  const std::string tip4p = " 3 4 1 1 0.15 8";
  return {
      {{"NoKspaceStyle"}, "kspace_style none", {"kspace_style sog2d"}},
      {{"Pppm"}, "kspace_style pppm 1e-4" + slab, {"kspace", "pair"}},
      {{"Ewald"}, "kspace_style ewald 1e-4" + slab, {"kspace", "pair"}},
      {{"PppmWithBothSplittings"},
       pair("hybrid/overlay coul/long 8 coul/sog 8", {"* * coul/long", "* * coul/sog"}) +
           "kspace_style pppm 1e-4" + slab,
       {"sog2d"}},
      {{"NoPairStyle"}, "pair_style none", {"pair style none"}},
      {{"NoCoulomb"}, pair("lj/cut 8", {"* * 0 1"}), {"lj/cut/coul/sog"}},
      {{"CutCoulomb"}, pair("lj/cut/coul/cut 8", {"* * 0 1"}), {"lj/cut/coul/sog"}},
      {{"MultilevelCoulomb"}, pair("coul/msm 8", {"* *"}), {"coul/sog"}},
      {{"DispersionWithManyCutoffs"},
       pair("lj/long/coul/long long long 8", {"* * 0.1 1 7"}),
       {"dispersion", "one cutoff"}},
      {{"UncoveredPair"},
       pair("hybrid coul/sog 8 lj/cut 8", {"* * coul/sog", "1 2 lj/cut 0 1"}),
       {"types 1 and 2"}},
      {{"UncoveredPairOfAStockStyle"},
       pair("hybrid coul/long 8 lj/cut 8", {"* * coul/long", "1 2 lj/cut 0 1"}),
       {"types 1 and 2", "none"}},
      {{"PairCoveredTwice"},
       pair("hybrid/overlay coul/sog 8 lj/cut/coul/sog 8",
            {"* * coul/sog", "1 1 lj/cut/coul/sog 0 1"}),
       {"types 1 and 1"}},
      {{"UncoveredTypeChargedLater"},
       pair("hybrid coul/sog 8 lj/cut 8", {"* * lj/cut 0 1", "1*2 1*2 coul/sog"}) +
           "run 0\nset atom 1 type 3",
       {"types 1 and 3"}},
      {{"TwoCutoffs"},
       pair("hybrid coul/sog 8 lj/cut/coul/sog 7", {"* * coul/sog", "1 1 lj/cut/coul/sog 0 1"}),
       {"cutoff"}},
      {{"ZeroCutoff"}, pair("lj/cut/coul/sog 8 0", {"* * 0 1"}), {"cutoff"}},
      {{"NegativeCutoff"}, pair("coul/sog -1", {"* *"}), {"cutoff"}},
      {{"ZeroStockCutoff"}, pair("lj/cut/coul/long 8 0", {"* * 0 1"}), {"cutoff"}},
      {{"NoCutoff"}, "pair_style lj/cut/coul/sog", {"pair_style"}},
      {{"TuningFix"}, "fix tune all tune/kspace 10", {"tune/kspace", "remove"}},

      {{"Tip4pPairStyle"},
       pair("lj/cut/tip4p/sog" + tip4p, {"* * 0 1"}),
       {"sog2d/tip4p"},
       salt_water()},
      {{"StockTip4pPairStyle"},
       pair("lj/cut/tip4p/long" + tip4p, {"* * 0 1"}),
       {"sog2d/tip4p"},
       salt_water()},
      {{"Tip4pWithNewtonOff"},
       "newton off on\n" + pair("lj/cut/tip4p/sog" + tip4p, {"* * 0 1"}) +
           "kspace_style sog2d/tip4p 1e-5",
       {"newton"},
       salt_water()},
      {{"Tip4pWithoutAHydrogen"},
       "set atom 5 type 1\n" + pair("lj/cut/tip4p/sog" + tip4p, {"* * 0 1"}) +
           "kspace_style sog2d/tip4p 1e-5",
       {"hydrogen", "atom 4"},
       salt_water()},
      {{"Tip4pWithoutAHydrogenOrAFarField"},
       "set atom 5 type 1\n" + pair("lj/cut/tip4p/sog" + tip4p, {"* * 0 1"}) +
           "kspace_style sog2d/tip4p 1e-5\nkspace_modify compute no",
       {"hydrogen", "atom 4"},
       salt_water()},
      {{"Tip4pKspaceStyle"}, "kspace_style sog2d/tip4p 1e-5", {"tip4p", "pair"}, salt_water()},
  };
}

class Refusal : public testing::TestWithParam<Mistake> {};

TEST_P(Refusal, NamesTheCause)
{
  const Mistake &mistake = GetParam();
  Simulation simulation;
  simulation.load(mistake.system);
  const std::string error = simulation.refusal(coulomb("sog") + mistake.script + "\nrun 0");
  ASSERT_NE(error, "");
  EXPECT_TRUE(mentions(error, mistake.words));
}

std::vector<Mistake> mistakes()
{
  std::vector<Mistake> all;
  for (const auto &rows : {wrong_boxes(), wrong_arguments(), wrong_pair_styles()}) {
    all.insert(all.end(), rows.begin(), rows.end());
  }
  return all;
}

RUN_ON_ROWS(Refusal, mistakes());

using Unusable = SplittingTest;

TEST_P(Unusable, AtomStyleWithoutChargesIsRefused)
{
  Simulation simulation;
  simulation.run(
      "boundary p p f\nregion box block 0 9 0 9 0 9\ncreate_box 1 box\nmass 1 1\n"
      "create_atoms 1 single 1 1 1");
  EXPECT_TRUE(mentions(simulation.refusal(coulomb(GetParam()) + "run 0"), {"atom", "charge"}));
}

TEST_P(Unusable, TwoDimensionalSimulationIsRefused)
{
  Simulation simulation;
  simulation.run(
      "dimension 2\natom_style charge\nregion box block 0 9 0 9 -1 1\n"
      "create_box 1 box\nmass 1 1");
  EXPECT_TRUE(mentions(simulation.refusal(coulomb(GetParam()) + "run 0"), {"dimension"}));
}

TEST_P(Unusable, CoordinatesAreRefusedWithTheAtomsId)
{
  const double infinite = std::numeric_limits<double>::infinity();
  const double undefined = std::numeric_limits<double>::quiet_NaN();
  for (Vec3 velocity : {Vec3{undefined, 0, 0}, Vec3{0, 0, undefined}, Vec3{0, infinite, 0},
                        Vec3{0, 0, -infinite}, Vec3{1e30, 0, 0}, Vec3{0, 0, 1e30}}) {
    SCOPED_TRACE(testing::PrintToString(velocity));
    // Without new neighbour lists, LAMMPS itself does not look at the coordinates.
    Simulation simulation(salt(), coulomb(GetParam()) + R"(
        neigh_modify once yes
        fix move all nve/noforce
        run 0)");
    int id = 17;
    lammps_scatter_atoms_subset(simulation.handle(), "v", 1, 3, 1, &id, velocity.data());
    EXPECT_TRUE(mentions(simulation.refusal("run 1 pre no"), {"atom 17"}));
  }
}

TEST_P(Unusable, InputCanBeCorrectedAfterARefusal)
{
  Simulation simulation(salt(), coulomb(GetParam()) + "run 0");
  EXPECT_NE(simulation.refusal("kspace_modify mesh 40000 40000 40000\nrun 0"), "");
  expect_exact(simulation.measure("kspace_modify mesh 0 0 0\nrun 0"), ACCURACY);
}

RUN_ON_BOTH_SPLITTINGS(Unusable);

}  // namespace
}  // namespace sog2d::test
