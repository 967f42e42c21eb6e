// The shared library through its C interface, with the atoms dealt out among MPI ranks.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <memory>

#include "core/arrays.h"
#include "sog2d_mpi.h"

namespace sog2d::test {
namespace {

class Ranks : public testing::Test {
 protected:
  /// The first rank gets none if there are three or more.
  template <typename Values>
  [[nodiscard]] Values share_of(const Values &all) const
  {
    const int idle = ranks_.size > 2 ? 1 : 0;
    const auto start = [&](int rank) {
      return all.begin() + all.size() * std::max(rank - idle, 0) / (ranks_.size - idle);
    };
    return {start(ranks_.rank), start(ranks_.rank + 1)};
  }

  template <typename Value>
  static void gather(std::vector<Value> &values)
  {
    values = gather_from_ranks(Communicator(sog2d_mpi_transport(MPI_COMM_WORLD)), values);
  }

  Answer solved(const Arrays &all, sog2d_status expected = SOG2D_OK)
  {
    Arrays mine = all;
    mine.sites = share_of(all.sites), mine.targets = share_of(all.targets),
    mine.excluded = share_of(all.excluded);
    Answer found = mine.answer([&](const sog2d_problem &problem, sog2d_result &result) {
      EXPECT_EQ(sog2d_solve(solver_.get(), &problem, &result), expected) << sog2d_message();
    });
    gather(found.forces), gather(found.potentials), gather(found.fields),
        gather(found.target_potentials);
    return found;
  }

  void expect_solved(const Arrays &arrays)
  {
    const Answer found = solved(arrays);
    if (ranks_.rank == ranks_.size - 1) expect_accurate(arrays, found);
  }

  sog2d_transport ranks_ = sog2d_mpi_transport(MPI_COMM_WORLD);
  std::unique_ptr<sog2d_solver, decltype(&sog2d_destroy)> solver_{sog2d_create(&ranks_),
                                                                  sog2d_destroy};
};

TEST_F(Ranks, ShareSlabsOfAnyShape)
{
  Dice dice(31);
  for (unsigned seed = 0; seed < 16; ++seed) {
    SCOPED_TRACE(seed);
    const Cell cell{dice.log_between(4, 50), dice.log_between(4, 50), dice.between(-4, 4)};
    Arrays arrays = random_arrays(seed, static_cast<int>(dice.log_between(1, 80)), cell,
                                  dice.log_between(0.1, 200));
    arrays.accuracy = dice.log_between(1e-9, 1e-4);
    expect_solved(arrays);
  }
}

TEST_F(Ranks, ShareBulksWiresAndClusters)
{
  Dice dice(32);
  for (unsigned seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    const Cell cell = random_cell(dice, std::array{0, 1, 3}[seed % 3]);
    Arrays arrays = random_arrays(seed, cell.is_cluster() ? 30 + 200 * seed : 40, cell, 20);
    if (cell.is_cluster()) arrays.sites[3].z = 700;
    arrays.targets = {{1, 2, 3}, {-4, 25, 9}, {3, -2000, 0}};
    expect_solved(arrays);
  }
}

TEST_F(Ranks, FollowATrajectoryWithWallsTargetsAndExclusions)
{
  Arrays arrays = random_arrays(2, 50, {14, 24, 5}, 8);
  arrays.lower = {-5, METAL}, arrays.upper = {6, METAL}, arrays.voltage = 0.4;
  for (int n = 0; n < 12; ++n) {
    arrays.targets.push_back({1.0 * n, 3.0 * n, 0.5 * n - 3});
    arrays.sites[49 - n] = arrays.sites[n], arrays.sites[49 - n].y += 0.3 * n;
    arrays.excluded.push_back({n, 49 - n});
  }
  for (int frame = 0; frame < 60; ++frame) {
    for (Site &site : arrays.sites) site.y += 0.03 * site.q + 0.02;
    if (frame % 20 == 19)
      expect_solved(arrays);
    else
      solved(arrays);
  }
}

TEST_F(Ranks, AllRefuseWhatOneWasGiven)
{
  Arrays arrays = random_arrays(3, 20, {10, 10, 0}, 5);
  arrays.sites.back().x = NAN;
  solved(arrays, SOG2D_REFUSED);
  EXPECT_THAT(sog2d_message(), testing::HasSubstr("atom 19 is not finite"));

  arrays.sites.back().x = 1;
  arrays.cell.lx += ranks_.rank;
  solved(arrays, ranks_.size > 1 ? SOG2D_REFUSED : SOG2D_OK);
}

}  // namespace
}  // namespace sog2d::test

int main(int argc, char **argv)
{
  testing::InitGoogleTest(&argc, argv);
  MPI_Init(&argc, &argv);
  const int failed = RUN_ALL_TESTS();
  MPI_Finalize();
  return failed;
}
