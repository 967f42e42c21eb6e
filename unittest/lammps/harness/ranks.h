#pragma once

#include <mpi.h>

#include <string>

namespace sog2d::test {

inline int own_rank(MPI_Comm ranks = MPI_COMM_WORLD)
{
  int rank = 0;
  MPI_Comm_rank(ranks, &rank);
  return rank;
}

inline int rank_count(MPI_Comm ranks = MPI_COMM_WORLD)
{
  int count = 0;
  MPI_Comm_size(ranks, &count);
  return count;
}

inline bool is_first_rank(MPI_Comm ranks = MPI_COMM_WORLD)
{
  return own_rank(ranks) == 0;
}

/// The first rank's text, on every rank.
inline std::string shared(std::string text, MPI_Comm ranks = MPI_COMM_WORLD)
{
  int size = static_cast<int>(text.size());
  MPI_Bcast(&size, 1, MPI_INT, 0, ranks);
  text.resize(size);
  MPI_Bcast(text.data(), size, MPI_CHAR, 0, ranks);
  return text;
}

}  // namespace sog2d::test
