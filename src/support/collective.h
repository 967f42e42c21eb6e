#pragma once

// MPI collectives on arrays of doubles.

#include <mpi.h>

#include <array>
#include <cstddef>
#include <numeric>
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
