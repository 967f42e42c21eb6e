// Any decomposition gives the same results, also with ranks that own no atoms. These tests
// need two ranks or more.

#include "harness/cases.h"

namespace sog2d::test {
namespace {

struct Layout : Named {
  std::string preamble;
  std::string script{};
};

std::vector<Layout> layouts()
{
  const std::string tiled = "comm_style tiled\n";
  return {
      {{"CutInX"}, "processors * 1 1"},
      {{"CutInY"}, "processors 1 * 1"},
      {{"CutInZ"}, "processors 1 1 *"},
      {{"CutInXAndY"}, "processors * * 1"},
      {{"CutInYAndZ"}, "processors 1 * *", "balance 0 shift yz 10 1"},
      {{"Balanced"}, "processors * * *", "run 0\nbalance 0 shift xyz 10 1"},
      {{"Tiled"}, tiled, "run 0\nbalance 0 rcb"},
      {{"BalancedDuringTheRun"}, "processors * 1 1", "fix balance all balance 2 0.9 shift x 10 1"},
      {{"TiledDuringTheRun"}, tiled, "fix balance all balance 2 0.9 rcb"},
  };
}

// Most of this box is empty in every direction.
System cluster_in_a_corner(double height, double xy)
{
  System system = ions({12, 11}, height, 31).with_box(-4, 45);
  system.cell = {30, 26, xy};
  return system;
}

using Decomposition = RowAndSplittingTest<Layout>;

TEST_P(Decomposition, DoesNotChangeTheResults)
{
  const auto &[layout, splitting] = GetParam();
  const std::vector<std::pair<std::string, System>> variants{
      {"mesh", cluster_in_a_corner(10, 0)},
      {"mesh", ions({16, 14, 5}, 20, 31)},
      {"fft", ions({22, 20, -4}, 1, 31).with_box(-2, 3)},
      {"fft", cluster_in_a_corner(8, 0)},
      {"direct", cluster_in_a_corner(12, 7)}};
  for (const auto &[variant, system] : variants) {
    SCOPED_TRACE(variant + ", tilt " + text(system.cell.xy));
    Simulation simulation;
    simulation.load(system, layout.preamble);
    simulation.run(coulomb(splitting, 1e-5) + "kspace_modify longrange " + variant +
                   "\nfix move all move linear 1.1 -0.7 0.1\n" + layout.script);
    expect_exact(simulation.measure("run 5"), 1e-5);
  }
}

RUN_ON_ROWS_AND_SPLITTINGS(Decomposition, layouts());

using Parallel = SplittingTest;

TEST_P(Parallel, CopesWithSubdomainsThinnerThanAMeshCell)
{
  std::string cuts;
  for (int cut = 1; cut < rank_count(); ++cut) cuts += " " + text(0.5 + 0.01 * cut);
  for (const auto &[grid, balance] :
       {std::pair{"processors * 1 1", "balance 0 x"}, std::pair{"processors 1 * 1", "balance 0 y"},
        std::pair{"processors 1 1 *", "balance 0 z"}}) {
    SCOPED_TRACE(grid);
    Simulation simulation;
    simulation.load(charged_salt(), grid);
    simulation.run(coulomb(GetParam()) + balance + cuts);
    expect_exact(simulation.measure(), ACCURACY);
  }
}

TEST_P(Parallel, GivesEveryRankTheSameEnergy)
{
  Simulation simulation(cluster_in_a_corner(10, 0), coulomb(GetParam()));
  const double own = simulation.measure().energy.value();
  double highest = 0;
  MPI_Allreduce(&own, &highest, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  EXPECT_EQ(own, highest);
}

TEST_P(Parallel, RunsOnSeveralPartitions)
{
  Simulation simulation(MPI_COMM_WORLD,
                        {"-partition", std::to_string(rank_count() - 1), "1", "-in", "none"});
  const bool last = own_rank() == rank_count() - 1;
  simulation.load(last ? salt_water() : charged_salt());
  simulation.run(coulomb(GetParam()) + "kspace_modify verify 10");
  const State state = simulation.measure(last ? "run 3" : "run 1");
  expect_close(state, exact_results(state), ACCURACY);
}

RUN_ON_BOTH_SPLITTINGS(Parallel);

struct Emptiness : Named {
  System system;
  std::string grid;
  std::vector<std::string> remedies;
};

std::vector<Emptiness> empty_boxes()
{
  const System film = ions({30, 30}, 12, 300).with_box(-1, 90);
  System wire = ions({12, 12}, 60, 200).with_boundary("f f p");
  wire.cell = {70, 70};
  System drop = ions({15, 15}, 15, 100).with_box(-1, 70);
  drop.cell = {70, 70};
  const std::string shift = "balance 1.0 shift z 20 1.02";
  return {
      {{"Film"}, film, "1 1 *", {"processors * * 1", shift}},
      {{"FilmInABulk"}, System(film).with_boundary("p p p"), "1 1 *", {"processors * * 1", shift}},
      {{"Wire"}, wire, "* 1 1", {"processors 1 1 *", "balance 1.0 shift x 20 1.02"}},
      {{"Drop"}, drop, "1 1 *", {shift}}};
}

using IdleRanks = testing::TestWithParam<Emptiness>;

TEST_P(IdleRanks, AreToldOfOnceWithLinesThatPutThemToWork)
{
  const auto log_of = [&](const std::string &preamble, const std::string &script) {
    Simulation simulation;
    simulation.load(GetParam().system, preamble);
    return simulation.run(coulomb("sog", 1e-4) + script + "\nrun 1\nrun 1");
  };
  const std::string grid = "processors " + GetParam().grid, log = log_of(grid, "");
  EXPECT_EQ(count_lines_with(log, "idle"), 1);
  EXPECT_TRUE(mentions(lines_with(log, "idle"), GetParam().remedies));
  for (const std::string &remedy : GetParam().remedies) {
    const bool is_grid = remedy.rfind("processors", 0) == 0;
    const std::string mended = is_grid ? log_of(remedy, "") : log_of(grid, remedy);
    EXPECT_EQ(lines_with(mended, "idle"), "");
    const std::string counts = lines_with(mended, "Nlocal:");
    EXPECT_LT(number_after(counts, "ave"), 1.3 * number_after(counts, "Nlocal:"));
  }
}

RUN_ON_ROWS(IdleRanks, empty_boxes());

}  // namespace
}  // namespace sog2d::test
