// The functions of sog2d.h, where the core's exceptions become statuses.

#include <pthread.h>

#include <array>
#include <cstdio>
#include <exception>
#include <future>
#include <mutex>
#include <new>
#include <shared_mutex>

#include "arrays/array_solver.h"
#include "sog2d.h"
#include "support/refusal.h"
#include "support/threads.h"

struct sog2d_solver {
  explicit sog2d_solver(const sog2d::Communicator &comm)
      : solver(sog2d::ArraySolver::Use::FRAMES, comm)
  {
  }

  std::mutex turn;
  sog2d::ArraySolver solver;
};

namespace {

/// Has fork() wait for the calls of other threads, whose locks the child could never release.
class ForkGuard {
 public:
  ForkGuard()
  {
    const std::lock_guard no_fork_waits(gate_);
    calls_.lock_shared();
  }
  ForkGuard(const ForkGuard &) = delete;
  ForkGuard &operator=(const ForkGuard &) = delete;
  ~ForkGuard() { calls_.unlock_shared(); }

  static bool is_in_child() { return has_forked_; }

 private:
  static void before() { gate_.lock(), calls_.lock(); }
  static void in_parent() { calls_.unlock(), gate_.unlock(); }
  // The child's thread has a new ID, and so may not unlock them.
  static void in_child()
  {
    new (&calls_) std::shared_mutex, new (&gate_) std::mutex, has_forked_ = true;
  }

  static inline bool has_forked_ = false;
  static inline std::mutex gate_;
  static inline std::shared_mutex calls_;
  static inline const int STATUS = pthread_atfork(before, in_parent, in_child);
};

thread_local std::array<char, 512> message{};

sog2d_status fail(sog2d_status status, const char *cause)
{
  std::snprintf(message.data(), message.size(), "%s", cause);
  return status;
}

template <typename Action>
sog2d_status status_of(const Action &action)
{
  try {
    const ForkGuard guard;
    action();
    return SOG2D_OK;
  } catch (const sog2d::Refusal &refusal) {
    return fail(SOG2D_REFUSED, refusal.what());
  } catch (const std::bad_alloc &) {
    return fail(SOG2D_OUT_OF_MEMORY, "sog2d ran out of memory");
  } catch (const std::exception &fault) {
    return fail(SOG2D_FAULT, fault.what());
  }
}

}  // namespace

sog2d_solver *sog2d_create(const sog2d_transport *ranks)
{
  sog2d_solver *solver = nullptr;
  status_of([&] {
    solver = new sog2d_solver(ranks ? sog2d::Communicator(*ranks) : sog2d::Communicator());
  });
  return solver;
}

void sog2d_destroy(sog2d_solver *solver)
{
  const ForkGuard guard;
  delete solver;
}

sog2d_status sog2d_solve(sog2d_solver *solver, const sog2d_problem *problem, sog2d_result *result)
{
  return sog2d_solve_on_threads(solver, problem, result, 1);
}

sog2d_status sog2d_solve_on_threads(sog2d_solver *solver, const sog2d_problem *problem,
                                    sog2d_result *result, int threads)
{
  if (!problem || !result) return fail(SOG2D_REFUSED, "the problem or the result is null");
  const auto solve = [&] {
    const sog2d::ThreadScope scope(threads);
    if (!solver) return sog2d::ArraySolver(sog2d::ArraySolver::Use::ONCE).solve(*problem, *result);
    const std::lock_guard turn(solver->turn);
    solver->solver.solve(*problem, *result);
  };
  return status_of([&] {
    if (threads < 1 || threads > sog2d::MOST_THREADS)
      throw sog2d::Refusal(sog2d::text("threads must be from 1 to ", sog2d::MOST_THREADS));
    // GNU's OpenMP would wait for the parent's threads, unless a new thread starts the team.
    if (threads > 1 && ForkGuard::is_in_child()) return std::async(std::launch::async, solve).get();
    solve();
  });
}

sog2d_status sog2d_check_counts(int64_t count, int64_t target_count, int64_t excluded_count)
{
  return status_of([&] {
    sog2d::require_memory(
        sog2d::bytes_for(static_cast<double>(count), static_cast<double>(target_count),
                         static_cast<double>(excluded_count)),
        {});
  });
}

const char *sog2d_message()
{
  return message.data();
}
