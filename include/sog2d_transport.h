/* How sog2d talks to other ranks. It calls no MPI itself, so one build serves every MPI, and none.
 * sog2d_mpi.h fills this table; nobody else needs to. */

#ifndef SOG2D_TRANSPORT_H
#define SOG2D_TRANSPORT_H

/* Each function is collective, and is handed `handle`. Counts and starts are in bytes. */
struct sog2d_transport {
  int rank;
  int size;
  char handle[16];

  /* In place. */
  void (*sum)(const char *handle, double *values, int count);
  /* In place, on pairs of values: the sum of the first, and the largest of the second. */
  void (*sum_and_max)(const char *handle, double *pairs, int count);
  void (*broadcast)(const char *handle, void *data, int count, int root);
  void (*all_gather)(const char *handle, void *mine, void *all, int *counts, int *starts);
  void (*all_to_all)(const char *handle, void *sent, int *sent_counts, int *sent_starts,
                     void *received, int *received_counts, int *received_starts);
};

#endif
