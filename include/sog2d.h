/* Electrostatics of point charges in a bulk, slab, wire or cluster, from arrays.
 * Coulomb's constant is 1.
 *
 * Start each struct as all zeros, which turn its options off: later releases add more at the end.
 */

#ifndef SOG2D_H
#define SOG2D_H

#include <stdint.h> /* NOLINT(modernize-deprecated-headers): this is C too */

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

enum sog2d_status {
  SOG2D_OK = 0,
  SOG2D_REFUSED = 1,       /* the problem cannot be served; all ranks say so */
  SOG2D_OUT_OF_MEMORY = 2, /* this and the next may be of one rank alone */
  SOG2D_FAULT = 3          /* of sog2d's own */
};

/* A flat wall of a slab. Heights are measured from the origin, along the normal. */
struct sog2d_wall {
  double height;
  double permittivity; /* over that of the slab; INFINITY for a metal, and 0 for no wall */
};

struct sog2d_problem {
  int64_t count;
  const double *positions; /* count x 3, anywhere */
  const double *charges;
  double cell[3][3]; /* a vector in each row, in any orientation */
  int periodic[3];   /* along which of those vectors the system repeats */
  double accuracy;   /* the RMS force error allowed */

  int64_t target_count;
  const double *targets; /* target_count x 3: other points, for the potential and the field */

  int64_t excluded_count;
  const int64_t *excluded; /* excluded_count x 2: atoms whose nearest images do not interact */

  struct sog2d_wall lower;
  struct sog2d_wall upper;
  double voltage; /* of the upper of two metal walls over the lower */
};

/* The caller provides the arrays. Any may be null. */
struct sog2d_result {
  double energy;
  double virial[3][3];    /* minus the derivative of the energy by a strain */
  double wall_charges[2]; /* on the lower and the upper wall */
  double *forces;         /* count x 3 */
  double *potentials;     /* count: from all other charges, and all images */
  double *target_potentials;
  double *target_fields;
};

struct sog2d_solver;
struct sog2d_transport;

/* A solver keeps its plan from one problem to the next. Threads that share one take turns.
 *
 * `ranks` is null, or comes from sog2d_mpi_transport() in sog2d_mpi.h. Then solving is collective.
 * Each rank gives some of the atoms, targets and excluded pairs, and gets the results for its own.
 * Atoms are numbered through the ranks in order. Returns null if memory has run out. */
struct sog2d_solver *sog2d_create(const struct sog2d_transport *ranks);
void sog2d_destroy(struct sog2d_solver *solver);

/* With a null `solver`, the result depends on nothing but the problem. */
enum sog2d_status sog2d_solve(struct sog2d_solver *solver, const struct sog2d_problem *problem,
                              struct sog2d_result *result);

/* The same on so many threads of each rank, from 1 to 1024. A library without OpenMP takes one. */
enum sog2d_status sog2d_solve_on_threads(struct sog2d_solver *solver,
                                         const struct sog2d_problem *problem,
                                         struct sog2d_result *result, int threads);

/* Refuses so many atoms, targets or pairs that they cannot fit in memory, as sog2d_solve would. */
enum sog2d_status sog2d_check_counts(int64_t count, int64_t target_count, int64_t excluded_count);

/* The cause of this thread's last failure, until its next. */
const char *sog2d_message(void);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
