// Runs the tests on every rank, in a scratch folder that they share.

#include <gtest/gtest.h>
#include <mpi.h>

#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <string>

#include "ranks.h"

namespace {

// The other ranks repeat the first one's failures, so each only names the test.
class FailureNamer : public testing::EmptyTestEventListener {
  void OnTestEnd(const testing::TestInfo &test) override
  {
    if (!test.result()->Failed()) return;
    std::cerr << "rank " << sog2d::test::own_rank() << " failed " << test.name() << '\n';
  }
};

}  // namespace

int main(int argc, char **argv)
{
  namespace fs = std::filesystem;
  MPI_Init(&argc, &argv);
  testing::InitGoogleTest(&argc, argv);
  const bool first = sog2d::test::is_first_rank();
  if (!first) {
    testing::TestEventListeners &listeners = testing::UnitTest::GetInstance()->listeners();
    delete listeners.Release(listeners.default_result_printer());
    listeners.Append(new FailureNamer);
  }

  std::string scratch = fs::temp_directory_path() / "sog2d-test-XXXXXX";
  if (first && mkdtemp(scratch.data()) == nullptr) {
    std::cerr << "cannot make the folder " << scratch << '\n';
    MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
  }
  const fs::path start = fs::current_path();
  fs::current_path(sog2d::test::shared(scratch));

  const int status = RUN_ALL_TESTS();

  fs::current_path(start);
  MPI_Barrier(MPI_COMM_WORLD);
  if (first) fs::remove_all(scratch);
  MPI_Finalize();
  return status;
}
