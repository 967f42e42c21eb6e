#pragma once

// The commands neb and temper subtract the energies of partitions from each other, so those should
// share a plan. A partition may have any kspace style, so it is the commands that are wrapped: only
// they are sure to be reached by all.

#include <mpi.h>

#include <optional>

#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// Calling it again does no harm.
void watch_replica_commands(Input &input);

/// A kspace style that takes part.
class Replica {
 public:
  void expect_others(MPI_Comm all) { all_ = all; }

 protected:
  /// All partitions, if they are expected and solve the same laws. Call in each init(), whatever
  /// has become of it.
  std::optional<MPI_Comm> meet_others(bool solves_coulomb, bool solves_tail);

 private:
  std::optional<MPI_Comm> all_;
};

}  // namespace LAMMPS_NS::SOG2D
