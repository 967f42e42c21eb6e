// How work is shared among threads, and how their results come together.

#include <gtest/gtest.h>

#include <numeric>
#include <set>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include "support/per_thread.h"

namespace sog2d::test {
namespace {

TEST(Threads, AreAsManyAsTheScopeSaysButStartNoFurtherOnes)
{
  EXPECT_EQ(thread_count(), 1);
  const ThreadScope scope(3);
  ASSERT_EQ(thread_count(), has_openmp() ? 3 : 1);
  std::vector<std::thread::id> ids(thread_count());
  on_threads(thread_count(), [&](Thread thread) {
    ids[thread.number] = std::this_thread::get_id();
    EXPECT_EQ(thread_count(), 1);
  });
  EXPECT_EQ(std::set(ids.begin(), ids.end()).size(), thread_count());
}

TEST(Threads, PassOnTheFailureOfTheFirstThatHasOne)
{
  const ThreadScope scope(4);
  try {
    on_threads(4, [](Thread thread) {
      if (thread.number > 1) throw std::runtime_error(std::to_string(thread.number));
    });
    ADD_FAILURE();
  } catch (const std::runtime_error &failure) {
    EXPECT_STREQ(failure.what(), "2");
  }
}

TEST(Threads, KeepTheOrderOfWhatTheyCollectAndDeal)
{
  constexpr std::size_t ITEMS = 9001;
  std::vector<std::size_t> thirds;
  for (std::size_t n = 0; n < ITEMS; n += 3) thirds.push_back(n);
  for (const int threads : {1, 3, 6}) {
    const ThreadScope scope(threads);
    std::vector<std::size_t> found{7};
    Collector<std::size_t>().collect(found, ITEMS, [](Range share, std::vector<std::size_t> &list) {
      for (const std::size_t n : share)
        if (n % 3 == 0) list.push_back(n);
    });
    EXPECT_EQ(found, thirds);

    Dealer<std::size_t> dealer;
    dealer.deal(
        3, ITEMS, [](std::size_t n) { return n; }, [](std::size_t n) { return n % 3; });
    dealer.take({0, 3}, found);
    EXPECT_EQ(found, thirds);
  }
}

}  // namespace
}  // namespace sog2d::test
