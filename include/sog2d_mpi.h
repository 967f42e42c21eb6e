/* Lets sog2d use an MPI communicator. It is compiled with the caller's own MPI. */

#ifndef SOG2D_MPI_H
#define SOG2D_MPI_H

#include <mpi.h>
#include <string.h> /* NOLINT(modernize-deprecated-headers): this is C too */

#include "sog2d_transport.h"

static inline MPI_Comm sog2d_mpi_comm(const char *handle)
{
  MPI_Comm comm;
  memcpy(&comm, handle, sizeof(MPI_Comm));
  return comm;
}

static inline void sog2d_mpi_sum(const char *handle, double *values, int count)
{
  MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_SUM, sog2d_mpi_comm(handle));
}

static inline void sog2d_mpi_combine(void *from, void *into, int *count, MPI_Datatype *type)
{
  const double *pair = (const double *)from;
  double *result = (double *)into;
  (void)type;
  for (int n = 0; n < *count; ++n, pair += 2, result += 2) {
    result[0] += pair[0];
    if (pair[1] > result[1]) result[1] = pair[1];
  }
}

/* The type and the operation cost far less than the message, and so nothing outlives the call. */
static inline void sog2d_mpi_sum_and_max(const char *handle, double *pairs, int count)
{
  MPI_Datatype pair;
  MPI_Op combine;
  MPI_Type_contiguous(2, MPI_DOUBLE, &pair);
  MPI_Type_commit(&pair);
  MPI_Op_create(sog2d_mpi_combine, 1, &combine);
  MPI_Allreduce(MPI_IN_PLACE, pairs, count, pair, combine, sog2d_mpi_comm(handle));
  MPI_Op_free(&combine);
  MPI_Type_free(&pair);
}

static inline void sog2d_mpi_broadcast(const char *handle, void *data, int count, int root)
{
  MPI_Bcast(data, count, MPI_BYTE, root, sog2d_mpi_comm(handle));
}

static inline void sog2d_mpi_all_gather(const char *handle, void *mine, void *all, int *counts,
                                        int *starts)
{
  int rank = 0;
  MPI_Comm_rank(sog2d_mpi_comm(handle), &rank);
  MPI_Allgatherv(mine, counts[rank], MPI_BYTE, all, counts, starts, MPI_BYTE,
                 sog2d_mpi_comm(handle));
}

static inline void sog2d_mpi_all_to_all(const char *handle, void *sent, int *sent_counts,
                                        int *sent_starts, void *received, int *received_counts,
                                        int *received_starts)
{
  MPI_Alltoallv(sent, sent_counts, sent_starts, MPI_BYTE, received, received_counts,
                received_starts, MPI_BYTE, sog2d_mpi_comm(handle));
}

/* The communicator must outlive whatever is given the result. */
static inline struct sog2d_transport sog2d_mpi_transport(MPI_Comm comm)
{
  struct sog2d_transport transport = {0,
                                      1,
                                      {0},
                                      sog2d_mpi_sum,
                                      sog2d_mpi_sum_and_max,
                                      sog2d_mpi_broadcast,
                                      sog2d_mpi_all_gather,
                                      sog2d_mpi_all_to_all};
  MPI_Comm_rank(comm, &transport.rank);
  MPI_Comm_size(comm, &transport.size);
  memcpy(transport.handle, &comm, sizeof(MPI_Comm));
  return transport;
}

#endif
