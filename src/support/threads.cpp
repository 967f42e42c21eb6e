// The only file that knows of OpenMP.

#include "support/threads.h"

#include <sched.h>

#include <algorithm>
#include <exception>
#include <mutex>
#include <utility>

namespace sog2d {
namespace {

thread_local int count_in_scope = 1;

}  // namespace

bool has_openmp()
{
#ifdef _OPENMP
  return true;
#else
  return false;
#endif
}

ThreadScope::ThreadScope(int count)
    : outer_count_(
          std::exchange(count_in_scope, has_openmp() ? std::clamp(count, 1, MOST_THREADS) : 1))
{
}

ThreadScope::~ThreadScope()
{
  count_in_scope = outer_count_;
}

int thread_count()
{
  return count_in_scope;
}

int threads_for(std::size_t items, std::size_t least)
{
  return static_cast<int>(std::clamp<std::size_t>(items / least, 1, thread_count()));
}

// Each thread is asked, since OpenMP may have bound them to one processor each.
Processors processors_of_threads()
{
  const auto of_thread = [](Thread /*thread*/) {
    cpu_set_t set{};
    Processors its;
    if (sched_getaffinity(0, sizeof set, &set) != 0) return its;
    for (std::size_t n = 0; n < its.size(); ++n) its[n] = CPU_ISSET(n, &set);
    return its;
  };
  return join_on_threads(thread_count(), of_thread,
                         [](Processors &some, const Processors &more) { some |= more; });
}

// The team is always whole, since GNU's runtime ends the threads that a smaller one leaves out.
// If it grants fewer, some take several shares, with the same result.
void run_team(int count, void (*call)(const void *work, Thread), const void *work)
{
  [[maybe_unused]] const int team = thread_count();
  const ThreadScope alone(1);
  std::mutex lock;
  std::exception_ptr failure;
  int first_failed = count;
#ifdef _OPENMP
#pragma omp parallel for num_threads(team) schedule(static, 1)
#endif
  for (int number = 0; number < count; ++number) {
    try {
      call(work, {number, count});
    } catch (...) {
      const std::lock_guard guard(lock);
      if (number < first_failed) first_failed = number, failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace sog2d
