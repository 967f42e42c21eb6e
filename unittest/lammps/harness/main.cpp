// Runs the tests on every rank, in a scratch folder that they share.

#include <gtest/gtest.h>
#include <mpi.h>
#include <sys/time.h>

#include <csignal>
#include <cstdlib>
#include <ctime>
#include <filesystem>
#include <iostream>
#include <string>
#include <thread>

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

// MPICH spins while it waits, and keeps the core from the rank that it waits for. Old versions have
// no setting against that, so a timer makes the ranks take turns.
void share_cores()
{
#ifdef MPICH_VERSION
  if (sog2d::test::rank_count() <= static_cast<int>(std::thread::hardware_concurrency())) return;
  std::signal(SIGALRM, [](int /*signal*/) {
    const timespec moment{0, 1000};
    nanosleep(&moment, nullptr);
  });
  const itimerval often{{0, 150}, {0, 150}};
  setitimer(ITIMER_REAL, &often, nullptr);
#endif
}

}  // namespace

int main(int argc, char **argv)
{
  namespace fs = std::filesystem;
  MPI_Init(&argc, &argv);
  share_cores();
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
