#pragma once

#include <memory>

#include "neigh_list.h"
#include "pair.h"

namespace LAMMPS_NS::SOG2D {

/// Some bonded styles of the OPENMP package, such as CHARMM's dihedrals, add to the pair style's
/// per-atom tallies through each thread's pointers. Only an /omp pair style can set those, so one
/// is run on no pairs.
class ThreadTallies : protected Pointers {
 public:
  explicit ThreadTallies(LAMMPS *lmp) : Pointers(lmp), no_pairs_(lmp) {}

  void init();
  /// Call once the whole pair style has set up its tallies for the step. They keep their values.
  void point_at(Pair &whole);

 private:
  NeighList no_pairs_;
  std::unique_ptr<Pair> threaded_;  // null without the package
};

}  // namespace LAMMPS_NS::SOG2D
