#pragma once

// The ranks that share a solver, and collectives on plain values. On one rank none sends anything.

#include <array>
#include <cstddef>
#include <type_traits>
#include <vector>

#include "sog2d_transport.h"
#include "support/span.h"

namespace sog2d {

class Communicator {
 public:
  /// One rank alone, which needs no MPI.
  Communicator() { transport_.size = 1; }
  explicit Communicator(const sog2d_transport &transport) : transport_(transport) {}

  [[nodiscard]] int rank() const { return transport_.rank; }
  [[nodiscard]] int size() const { return transport_.size; }

  void sum(Span<double> values) const;
  void max(Span<double> values) const;
  /// Of each two values, sums the first and takes the largest of the second.
  void sum_and_max(Span<double> pairs) const;
  void broadcast(void *data, std::size_t bytes, int root) const;

  /// Counts are of records of `each` bytes, with one count for each rank.
  using Counts = std::vector<std::size_t>;
  [[nodiscard]] Counts gather_counts(std::size_t mine) const;
  [[nodiscard]] Counts deal_counts(Counts sent) const;
  void gather(const void *mine, void *all, const Counts &counts, std::size_t each) const;
  void deal(const void *sent, const Counts &sent_counts, void *received,
            const Counts &received_counts, std::size_t each) const;

 private:
  sog2d_transport transport_{};
};

template <typename Record>
void sum_over_ranks(const Communicator &comm, Record *records, std::size_t count = 1)
{
  comm.sum(doubles_of(records, count));
}

template <std::size_t N>
std::array<double, N> max_over_ranks(const Communicator &comm, std::array<double, N> values)
{
  comm.max({values.data(), N});
  return values;
}

inline bool on_any_rank(const Communicator &comm, bool here)
{
  double count = here ? 1 : 0;
  sum_over_ranks(comm, &count);
  return count > 0;
}

template <std::size_t N>
bool is_same_on_all_ranks(const Communicator &comm, const std::array<double, N> &values)
{
  return !on_any_rank(comm, max_over_ranks(comm, values) != values);
}

/// The first of the ranks on which `value` is largest.
int rank_of_largest(const Communicator &comm, double value);

/// For a plain value, or a string or vector of them.
template <typename T>
void broadcast(const Communicator &comm, int root, T &value)
{
  if constexpr (std::is_trivially_copyable_v<T>) {
    comm.broadcast(&value, sizeof value, root);
  } else {
    std::size_t size = value.size();
    broadcast(comm, root, size);
    value.resize(size);
    comm.broadcast(value.data(), size * sizeof value[0], root);
  }
}

std::size_t total_of(const Communicator::Counts &counts);

/// Sends the first counts[0] records to rank 0 and so on, and returns those that were sent here.
template <typename Record>
std::vector<Record> deal_to_ranks(const Communicator &comm, std::vector<Record> records,
                                  const Communicator::Counts &counts)
{
  static_assert(std::is_trivially_copyable_v<Record>);
  if (comm.size() == 1) return records;
  const Communicator::Counts incoming = comm.deal_counts(counts);
  std::vector<Record> received(total_of(incoming));
  comm.deal(records.data(), counts, received.data(), incoming, sizeof(Record));
  return received;
}

/// Every rank's records, in the order of the ranks.
template <typename Record>
std::vector<Record> gather_from_ranks(const Communicator &comm, std::vector<Record> mine)
{
  static_assert(std::is_trivially_copyable_v<Record>);
  if (comm.size() == 1) return mine;
  const Communicator::Counts counts = comm.gather_counts(mine.size());
  std::vector<Record> all(total_of(counts));
  comm.gather(mine.data(), all.data(), counts, sizeof(Record));
  return all;
}

}  // namespace sog2d
