#pragma once

// The threads of one rank. Work is cut into shares by the number of threads alone, and results are
// joined in the order of the shares, so a run repeats to the last bit.

#include <algorithm>
#include <bitset>
#include <cstddef>
#include <type_traits>
#include <vector>

#include "support/range.h"
#include "support/span.h"

namespace sog2d {

constexpr int MOST_THREADS = 1024;

/// Without it there is one thread, whatever is asked for.
bool has_openmp();

/// While it lives, work that the calling thread starts is shared among so many.
class ThreadScope {
 public:
  explicit ThreadScope(int count);
  ThreadScope(const ThreadScope &) = delete;
  ThreadScope &operator=(const ThreadScope &) = delete;
  ~ThreadScope();

 private:
  int outer_count_;
};

/// That of the scope. It is 1 outside any, and within work that is already shared.
int thread_count();

/// How many threads some items are worth, if it pays to start one for `least` of them. The default
/// is for items that take a few nanoseconds.
int threads_for(std::size_t items, std::size_t least = 512);

/// Those that the threads of the scope may run on, or none if the machine has too many to tell.
using Processors = std::bitset<1024>;
Processors processors_of_threads();

/// One of those that share a piece of work.
struct Thread {
  int number = 0;
  int count = 1;

  [[nodiscard]] Range share_of(const Range &all) const { return all.part(number, count); }
  [[nodiscard]] Range share_of(std::size_t items) const { return share_of({0, items}); }
};

void run_team(int count, void (*call)(const void *work, Thread), const void *work);

/// Calls work(thread) for each of so many at once. If any throws, the first of them passes it on.
template <typename Work>
void on_threads(int count, const Work &work)
{
  if (count == 1) return work(Thread());
  run_team(
      count, [](const void *its, Thread thread) { (*static_cast<const Work *>(its))(thread); },
      &work);
}

/// The same for work that has a result. join(first, other) takes each other's into the first.
template <typename Work, typename Join>
auto join_on_threads(int count, const Work &work, const Join &join)
{
  if (count == 1) return work(Thread());
  std::vector<decltype(work(Thread()))> results(count);
  on_threads(count, [&](Thread thread) { results[thread.number] = work(thread); });
  for (int n = 1; n < count; ++n) join(results.front(), results[n]);
  return results.front();
}

/// Calls work(share) for each thread's Range of some quick items.
template <typename Work>
void for_each_share(std::size_t items, const Work &work)
{
  on_threads(threads_for(items), [&](Thread thread) { work(thread.share_of(items)); });
}

template <typename Work, typename Join>
auto join_shares(std::size_t items, const Work &work, const Join &join)
{
  return join_on_threads(
      threads_for(items), [&](Thread thread) { return work(thread.share_of(items)); }, join);
}

/// For an integer, or a record that consists of doubles alone.
template <typename Work>
auto sum_shares(std::size_t items, const Work &work)
{
  return join_shares(items, work, [](auto &sum, auto &more) {
    if constexpr (std::is_integral_v<std::remove_reference_t<decltype(sum)>>)
      sum += more;
    else
      add_doubles(sum, more);
  });
}

template <typename T>
void add_elements(std::vector<T> &sums, const std::vector<T> &more)
{
  for (std::size_t n = 0; n < sums.size(); ++n) sums[n] += more[n];
}

/// Sums over the shares what add(share, counts) adds to so many bins.
template <typename Count, typename Add>
std::vector<Count> count_in_shares(std::size_t items, std::size_t bins, const Add &add)
{
  return join_shares(
      items,
      [&](Range share) {
        std::vector<Count> counts(bins);
        add(share, counts.data());
        return counts;
      },
      add_elements<Count>);
}

template <typename Test>
bool in_any_share(std::size_t items, const Test &test)
{
  return sum_shares(items, [&](Range share) { return test(share) ? 1 : 0; }) > 0;
}

/// Gives a vector a size, and each element the value of make(index).
template <typename Vector, typename Make>
void generate_in_shares(Vector &vector, std::size_t size, const Make &make)
{
  vector.resize(size);
  for_each_share(size, [&](Range share) {
    auto *const values = vector.data();
    for (const std::size_t n : share) values[n] = make(n);
  });
}

template <typename Vector>
void fill_in_shares(Vector &vector, std::size_t size, const typename Vector::value_type &value = {})
{
  vector.resize(size);
  for_each_share(
      size, [&](Range share) { std::fill_n(vector.data() + share.first, share.size(), value); });
}

template <typename T>
void copy_in_shares(Span<const T> from, std::vector<T> &to)
{
  to.resize(from.size());
  for_each_share(from.size(), [&](Range share) {
    std::copy_n(from.data() + share.first, share.size(), to.data() + share.first);
  });
}

}  // namespace sog2d
