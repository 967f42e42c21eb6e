#pragma once

// Many ranks in one process, each on a thread, with the box cut into a grid of bricks.

#include <gtest/gtest.h>

#include <algorithm>
#include <condition_variable>
#include <cstring>
#include <mutex>
#include <thread>
#include <vector>

#include "mesh/decomposition.h"
#include "support/geometry.h"

namespace sog2d::test {

/// Where each rank shows something to all others.
class Board {
 public:
  explicit Board(int ranks) : shown_(ranks) {}

  /// Calls read(what all have shown) while nothing of that changes.
  template <typename Shown, typename Read>
  void show(int rank, const Shown &mine, const Read &read)
  {
    shown_[rank] = &mine;
    wait_for_all();
    std::vector<const Shown *> all;
    all.reserve(shown_.size());
    for (const void *its : shown_) all.push_back(static_cast<const Shown *>(its));
    read(all);
    wait_for_all();
  }

 private:
  void wait_for_all()
  {
    std::unique_lock lock(mutex_);
    const std::size_t round = arrivals_++ / shown_.size();
    if (arrivals_ % shown_.size() == 0) return all_here_.notify_all();
    all_here_.wait(lock, [&] { return arrivals_ / shown_.size() > round; });
  }

  std::vector<const void *> shown_;
  std::mutex mutex_;
  std::condition_variable all_here_;
  std::size_t arrivals_ = 0;
};

class ClusterRank : public Decomposition {
 public:
  /// The `span` is that of the box along open axes.
  ClusterRank(Board &board, const Index3 &grid, int rank, const Interval &span)
      : board_(board), grid_(grid), rank_(rank), span_(span)
  {
  }

  [[nodiscard]] Communicator comm() const override
  {
    sog2d_transport transport{
        rank_, grid_[0] * grid_[1] * grid_[2], {}, sum, nullptr, nullptr, all_gather, nullptr};
    const std::array<const ClusterRank *, 1> handle{this};
    std::memcpy(transport.handle, &handle, sizeof handle);
    return Communicator(transport);
  }

  [[nodiscard]] Subdomain subdomain() const override
  {
    Subdomain mine;
    for (int axis = 2, rest = rank_; axis >= 0; rest /= grid_[axis--]) {
      mine.lo[axis] = 1.0 * (rest % grid_[axis]) / grid_[axis];
      mine.hi[axis] = (rest % grid_[axis] + 1.0) / grid_[axis];
    }
    return mine;
  }
  [[nodiscard]] double position_at(int /*axis*/, double fraction) const override
  {
    return span_.low + fraction * span_.length();
  }
  [[nodiscard]] double leeway() const override { return 0; }

  void exchange(Span<const Message> sent, Span<const Message> received) const override
  {
    for (const Message &message : sent) words_sent += message.count;
    board_.show(rank_, sent, [&](const auto &all) {
      std::size_t addressed = 0;
      for (const Span<const Message> *its : all)
        for (const Message &message : *its) addressed += message.rank == rank_ ? 1 : 0;
      EXPECT_EQ(addressed, received.size());
      for (const Message &room : received)
        for (const Message &message : *all[room.rank]) {
          if (message.rank != rank_) continue;
          ASSERT_LE(message.count, room.count);
          std::copy_n(message.words, message.count, room.words);
        }
    });
  }

  mutable std::size_t words_sent = 0;

 private:
  static const ClusterRank &of(const char *handle)
  {
    std::array<const ClusterRank *, 1> rank{};
    std::memcpy(&rank, handle, sizeof rank);
    return *rank[0];
  }

  static void sum(const char *handle, double *values, int count)
  {
    const std::vector<double> mine(values, values + count);
    std::fill_n(values, count, 0);
    of(handle).board_.show(of(handle).rank_, mine, [&](const auto &all) {
      for (const std::vector<double> *its : all)
        for (int n = 0; n < count; ++n) values[n] += its->at(n);
    });
  }

  // NOLINTNEXTLINE(readability-non-const-parameter): the transport says so
  static void all_gather(const char *handle, void *mine, void *gathered, int *counts, int *starts)
  {
    of(handle).board_.show(of(handle).rank_, mine, [&](const auto &all) {
      for (std::size_t rank = 0; rank < all.size(); ++rank)
        std::copy_n(static_cast<const char *>(*all[rank]), counts[rank],
                    static_cast<char *>(gathered) + starts[rank]);
    });
  }

  Board &board_;
  Index3 grid_;
  int rank_;
  Interval span_;
};

/// Calls work(rank) for all at once.
template <typename Work>
void on_cluster(const Index3 &grid, const Interval &span, const Work &work)
{
  const int ranks = grid[0] * grid[1] * grid[2];
  Board board(ranks);
  std::vector<std::thread> threads;
  threads.reserve(ranks);
  for (int rank = 0; rank < ranks; ++rank)
    threads.emplace_back([&, rank] { work(ClusterRank(board, grid, rank, span)); });
  for (std::thread &thread : threads) thread.join();
}

}  // namespace sog2d::test
