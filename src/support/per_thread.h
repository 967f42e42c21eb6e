#pragma once

// What threads keep for themselves, and how they hand it on.

#include <algorithm>
#include <cstddef>
#include <vector>

#include "support/threads.h"

namespace sog2d {

/// One for each thread, in cache lines of its own.
template <typename T>
class PerThread {
 public:
  struct alignas(128) Own : T {};

  void resize(int count) { all_.resize(count); }
  [[nodiscard]] int size() const { return static_cast<int>(all_.size()); }
  T &operator[](int number) { return all_[number]; }
  const T &operator[](int number) const { return all_[number]; }
  [[nodiscard]] auto begin() { return all_.begin(); }
  [[nodiscard]] auto end() { return all_.end(); }
  [[nodiscard]] auto begin() const { return all_.begin(); }
  [[nodiscard]] auto end() const { return all_.end(); }

  [[nodiscard]] std::size_t bytes() const
  {
    std::size_t sum = 0;
    for (const T &own : all_) sum += own.bytes();
    return sum;
  }

 private:
  std::vector<Own> all_;
};

/// Makes one list of what the threads find in their shares of some items.
template <typename T>
class Collector {
 public:
  /// find(share, list) appends to the list. Then placed(share, start) learns if that has moved.
  template <typename Find, typename Placed>
  void collect(std::vector<T> &all, std::size_t items, const Find &find, const Placed &placed)
  {
    const int threads = threads_for(items);
    if (threads == 1) return all.clear(), find(Range{0, items}, all);
    found_.resize(threads);
    on_threads(threads, [&](Thread thread) {
      found_[thread.number].list.clear();
      find(thread.share_of(items), found_[thread.number].list);
    });
    std::size_t size = 0;
    for (Found &found : found_) found.start = size, size += found.list.size();
    all.resize(size);
    on_threads(threads, [&](Thread thread) {
      const Found &found = found_[thread.number];
      std::copy(found.list.begin(), found.list.end(), all.data() + found.start);
      placed(thread.share_of(items), found.start);
    });
  }

  template <typename Find>
  void collect(std::vector<T> &all, std::size_t items, const Find &find)
  {
    collect(all, items, find, [](Range /*share*/, std::size_t /*start*/) {});
  }

  [[nodiscard]] std::size_t bytes() const { return found_.bytes(); }

 private:
  struct Found {
    std::vector<T> list;
    std::size_t start = 0;

    [[nodiscard]] std::size_t bytes() const { return bytes_of(list); }
  };

  PerThread<Found> found_;
};

/// Hands items from one thread to another, and keeps their order.
template <typename T>
class Dealer {
 public:
  /// Gives item_at(n), for each of so many, to the thread taker_of(item).
  template <typename ItemAt, typename TakerOf>
  void deal(int threads, std::size_t items, const ItemAt &item_at, const TakerOf &taker_of)
  {
    givers_.resize(threads);
    on_threads(threads, [&](Thread thread) {
      std::vector<std::vector<T>> &piles = givers_[thread.number].piles;
      piles.resize(threads);
      for (std::vector<T> &pile : piles) pile.clear();
      for (const std::size_t n : thread.share_of(items)) {
        const T item = item_at(n);
        piles[taker_of(item)].push_back(item);
      }
    });
  }

  void take(const Thread &taker, std::vector<T> &items) const
  {
    items.clear();
    for (const Giver &giver : givers_)
      items.insert(items.end(), giver.piles[taker.number].begin(), giver.piles[taker.number].end());
  }

  [[nodiscard]] std::size_t bytes() const { return givers_.bytes(); }

 private:
  struct Giver {
    std::vector<std::vector<T>> piles;  // for each taker

    [[nodiscard]] std::size_t bytes() const
    {
      std::size_t sum = 0;
      for (const std::vector<T> &pile : piles) sum += bytes_of(pile);
      return sum;
    }
  };

  PerThread<Giver> givers_;
};

}  // namespace sog2d
