#pragma once

#include <vector>

#include "pair.h"

namespace LAMMPS_NS::SOG2D {

/// Gives forces to the atoms' owners at once, for integrators that might lose those on ghosts.
/// Comm packs through the methods of a pair style, so this poses as one.
class GhostForces : private Pair {
 public:
  explicit GhostForces(LAMMPS *lmp) : Pair(lmp) { comm_reverse = 3; }

  /// Three zeros for each owned and ghost atom, to add forces to.
  double *start();

  /// Adds them to the owners' forces. Collective.
  void deliver();

 private:
  void compute(int /*eflag*/, int /*vflag*/) override {}
  void settings(int /*narg*/, char ** /*arg*/) override {}
  void coeff(int /*narg*/, char ** /*arg*/) override {}

  int pack_reverse_comm(int count, int first, double *buffer) override;
  void unpack_reverse_comm(int count, int *atoms, double *buffer) override;

  std::vector<double> forces_;
};

}  // namespace LAMMPS_NS::SOG2D
