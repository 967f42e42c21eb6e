// Whole runs on more than 32 ranks, where a transform takes only some of them, in layers.

#include "harness/capacitor.h"
#include "harness/cases.h"

namespace sog2d::test {
namespace {

const std::string DRIFT = "fix move all move linear 0.9 -0.6 0.1\n";

// A wide window on a fine mesh, which is worth many ranks.
const std::string FINE = coulomb("sog", 1e-8) + GIVEN_CUTOFF + "kspace_modify order 12\n";

struct Box : Named {
  System system;
  std::string preamble{};
  std::string script{};
};

std::vector<Box> boxes()
{
  const System salt = ions({26, 24}, 22, 61);
  return {{{"Slab"}, ions({26, 24, 7}, 22, 61)},
          {{"SlabOpenInY"}, System(salt).opened_to("p f p"), "processors 6 1 *"},
          {{"FilmUnderVapour"}, System(salt).add({3, 3, 200, 1})},
          {{"TiltedBulk"}, System(salt).opened_to("p p p").with_tilts(5, -6, 4)},
          {{"Wire"}, System(salt).opened_to("f f p"), "newton off"},
          {{"Cluster"}, System(salt).opened_to("f f f")},
          {{"Tiles"}, salt, "comm_style tiled", "fix even all balance 2 0.9 rcb\n"}};
}

using ManyRanks = testing::TestWithParam<Box>;

TEST_P(ManyRanks, GiveTheDirectSumWithTheRanksInLayers)
{
  Simulation simulation;
  simulation.load(GetParam().system, GetParam().preamble);
  simulation.run(FINE + DRIFT + GetParam().script);
  const State state = simulation.measure("run 3");
  EXPECT_TRUE(mentions(lines_with(simulation.log(), "transforms:"), {"layers"}));
  if (is_first_rank()) expect_close(state, exact_results(state), 1e-8);
}

RUN_ON_ROWS(ManyRanks, boxes());

/// The state after a script on the first so many ranks, on the first of them.
State on_first_ranks(int count, const System &system, const std::string &script,
                     std::string *log = nullptr)
{
  MPI_Comm some = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, own_rank() < count ? 0 : MPI_UNDEFINED, 0, &some);
  State state;
  if (some == MPI_COMM_NULL) return state;
  {
    Simulation simulation(some);
    simulation.load(system);
    state = simulation.measure(script);
    if (log) *log = simulation.log();
  }
  MPI_Comm_free(&some);
  return state;
}

struct Feature : Named {
  System system;
  std::string script;
};

std::vector<Feature> features()
{
  const std::string plates = "replicate 2 2 1\n" + LIQUID;
  return {{{"WallsAndDispersion"},
           ions({26, 24}, 22, 61).with_box(-2, 24),
           force_field("sog") + sog2d_style() +
               "kspace_modify dispersion yes wall zlo EDGE metal wall zhi EDGE metal voltage 1\n"},
          {{"Tip4p"},
           salt_water(),
           "pair_style lj/cut/tip4p/sog 3 4 1 1 0.15 8\n" + lennard_jones() +
               "kspace_style sog2d/tip4p 1e-6\n"},
          {{"Electrodes"}, capacitor(8), plates},
          {{"ElectrodesWithNoMatrix"},
           capacitor(8),
           plates + "unfix plates\n" + CONP + "symm on algo cg 1e-16\n"}};
}

using ManyRanksWith = testing::TestWithParam<Feature>;

TEST_P(ManyRanksWith, AgreeWithOneAndWithTheDirectSum)
{
  const std::string script = GetParam().script + "kspace_modify verify 20\nrun 1";
  std::string log;
  const State many = on_first_ranks(rank_count(), GetParam().system, script, &log);
  EXPECT_LT(verified_error(log), ACCURACY);
  const State one = on_first_ranks(1, GetParam().system, script);
  if (is_first_rank()) expect_close(many, one, 2 * ACCURACY);
}

RUN_ON_ROWS(ManyRanksWith, features());

const System MELT = ions({36, 36}, 26, 3000, 1.7);

TEST(PlanOnManyRanks, HasALongerCutoffThanOnOne)
{
  std::string of_many, of_one;
  const std::string script = coulomb("sog", 1e-5, 14) + "run 0";
  on_first_ranks(rank_count(), MELT, script, &of_many), on_first_ranks(1, MELT, script, &of_one);
  if (!is_first_rank()) return;
  EXPECT_GT(number_after(logged_plan(of_many), "cutoff"),
            number_after(logged_plan(of_one), "cutoff"));
}

TEST(PlanOnManyRanks, IsThatOfOneWhereTheSplittingShows)
{
  const std::string plain = coulomb("sog", 1e-5, 14);
  for (const std::string &script :
       {plain + "neigh_modify exclude type 1 1\n",
        plain + "run 0\ndisplace_atoms all random 0.2 0.2 0 5\nneigh_modify exclude type 1 1\n",
        plain + "pair_modify compute no\n",
        "pair_style hybrid coul/sog 14\npair_coeff * * coul/sog\npair_coeff 1 1 none\n" +
            sog2d_style(1e-5)}) {
    SCOPED_TRACE(script);
    const State many = on_first_ranks(rank_count(), MELT, script + "run 0");
    const State one = on_first_ranks(1, MELT, script + "run 0");
    if (!is_first_rank()) continue;
    EXPECT_LT(force_error(many, one), 1e-10);
    expect_close(many, one, 1e-5);  // the energy carries on from that of an earlier plan
  }
}

TEST(PlanOnManyRanks, DoesNotFollowIdsThatAreDealtOutByRank)
{
  for (const int count : {150, 200, 1000}) {
    const std::string made = "create_atoms 1 random " + text(count) +
                             " 1 NULL\ncreate_atoms 2 random " + text(count) + " 2 NULL\n";
    const std::string script = "delete_atoms group all\n" + made + R"(
        set type 1 charge 0.3
        set type 2 charge -0.3
        neigh_modify exclude type 1 1
        )" + coulomb("sog", 1e-5, 8) +
                               "run 0";
    const System box = ions({50, 40}, 38, 2).with_boundary("p p p");
    const State many = on_first_ranks(rank_count(), box, script),
                one = on_first_ranks(1, box, script);
    if (is_first_rank()) {
      EXPECT_NEAR(many.energy.value(), one.energy.value(), 1e-9 * std::abs(one.energy.value()));
    }
  }
}

TEST(IdleRanks, UnderADropOnASheetAreSentToTiles)
{
  System system = ions({28, 28}, 25, 500).with_box(-4, 200);
  system.cell = {60, 60};
  add_sheet(system, 30, -3, 0, CATION);
  const auto log_of = [&](const std::string &script) {
    Simulation simulation;
    simulation.load(system, "processors 3 3 *");
    return simulation.run(script + coulomb("sog", 1e-4) + "run 1");
  };
  EXPECT_TRUE(mentions(lines_with(log_of(""), "idle"), {"comm_style tiled", "balance 1.0 rcb"}));
  EXPECT_EQ(lines_with(log_of("comm_style tiled\nbalance 1.0 rcb\n"), "idle"), "");
}

}  // namespace
}  // namespace sog2d::test
