#pragma once

// MPI collectives on plain values.

#include <mpi.h>

#include <array>
#include <cstddef>
#include <numeric>
#include <string>
#include <type_traits>
#include <vector>

namespace sog2d {

inline int rank_in(MPI_Comm comm)
{
  int rank = 0;
  MPI_Comm_rank(comm, &rank);
  return rank;
}

inline int size_of(MPI_Comm comm)
{
  int size = 0;
  MPI_Comm_size(comm, &size);
  return size;
}

/// Sums, in place, `count` records that consist of doubles alone.
template <typename Record>
void sum_over_ranks(MPI_Comm comm, Record *records, std::size_t count = 1)
{
  static_assert(std::is_trivially_copyable_v<Record> && sizeof(Record) % sizeof(double) == 0);
  constexpr std::size_t DOUBLE = sizeof(double);
  const auto doubles = static_cast<int>(count * sizeof(Record) / DOUBLE);
  MPI_Allreduce(MPI_IN_PLACE, records, doubles, MPI_DOUBLE, MPI_SUM, comm);
}

template <std::size_t N>
std::array<double, N> max_over_ranks(MPI_Comm comm, std::array<double, N> values)
{
  MPI_Allreduce(MPI_IN_PLACE, values.data(), N, MPI_DOUBLE, MPI_MAX, comm);
  return values;
}

inline bool on_any_rank(MPI_Comm comm, bool here)
{
  return max_over_ranks<1>(comm, {here ? 1.0 : 0.0})[0] > 0;
}

template <std::size_t N>
bool is_same_on_all_ranks(MPI_Comm comm, const std::array<double, N> &values)
{
  return !on_any_rank(comm, max_over_ranks(comm, values) != values);
}

/// The first of the ranks on which `value` is largest.
inline int rank_of_largest(MPI_Comm comm, double value)
{
  const bool is_largest = max_over_ranks<1>(comm, {value})[0] == value;
  return -static_cast<int>(
      max_over_ranks<1>(comm, {-1.0 * (is_largest ? rank_in(comm) : size_of(comm))})[0]);
}

/// For a plain value, or a string or vector of them.
template <typename T>
void broadcast(MPI_Comm comm, int root, T &value)
{
  if constexpr (std::is_trivially_copyable_v<T>) {
    MPI_Bcast(&value, sizeof value, MPI_BYTE, root, comm);
  } else {
    std::size_t size = value.size();
    broadcast(comm, root, size);
    value.resize(size);
    MPI_Bcast(value.data(), static_cast<int>(size * sizeof value[0]), MPI_BYTE, root, comm);
  }
}

/// Sends the first counts[0] records to rank 0 and so on, and returns those that were sent here.
template <typename Record>
std::vector<Record> deal_to_ranks(MPI_Comm comm, std::vector<Record> &records,
                                  std::vector<int> counts)
{
  static_assert(std::is_trivially_copyable_v<Record> && sizeof(Record) % sizeof(double) == 0);
  if (counts.size() == 1) return std::move(records);
  constexpr int DOUBLES = sizeof(Record) / sizeof(double);
  for (int &count : counts) count *= DOUBLES;
  std::vector<int> incoming(counts.size()), starts(counts.size()), incoming_starts(counts.size());
  MPI_Alltoall(counts.data(), 1, MPI_INT, incoming.data(), 1, MPI_INT, comm);
  std::exclusive_scan(counts.begin(), counts.end(), starts.begin(), 0);
  std::exclusive_scan(incoming.begin(), incoming.end(), incoming_starts.begin(), 0);
  std::vector<Record> received((incoming_starts.back() + incoming.back()) / DOUBLES);
  MPI_Alltoallv(records.data(), counts.data(), starts.data(), MPI_DOUBLE, received.data(),
                incoming.data(), incoming_starts.data(), MPI_DOUBLE, comm);
  return received;
}

/// Every rank's records, in the order of the ranks.
template <typename Record>
std::vector<Record> gather_from_ranks(MPI_Comm comm, std::vector<Record> mine)
{
  static_assert(std::is_trivially_copyable_v<Record>);
  int my_bytes = static_cast<int>(mine.size() * sizeof(Record));
  std::vector<int> bytes(size_of(comm));
  MPI_Allgather(&my_bytes, 1, MPI_INT, bytes.data(), 1, MPI_INT, comm);
  std::vector<int> starts(bytes.size());
  std::exclusive_scan(bytes.begin(), bytes.end(), starts.begin(), 0);
  std::vector<Record> all((starts.back() + bytes.back()) / sizeof(Record));
  MPI_Allgatherv(mine.data(), my_bytes, MPI_BYTE, all.data(), bytes.data(), starts.data(), MPI_BYTE,
                 comm);
  return all;
}

}  // namespace sog2d
