#pragma once

// Dealings with LAMMPS's neighbour lists, for styles that want none.

#include <optional>

#include "neighbor.h"
#include "pair.h"
#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// Initialises a pair style, and drops its requests for lists. Returns the flags that would
/// ask for the same levels of rRESPA, or nothing if it made no request.
std::optional<int> init_without_lists(LAMMPS *lmp, Pair &pair);

/// Initialises the whole pair style, and leaves LAMMPS's lists as they are.
void init_pair_out_of_turn(LAMMPS *lmp);

/// Tells when LAMMPS has reneighboured, and so renumbered the atoms. The same on all ranks.
class ListClock {
 public:
  void expire() { builds_ = -1; }

  /// Whether it has since the last call. A set-up builds and then resets the count of builds.
  bool has_struck(const Neighbor &neighbor)
  {
    const bool is_same = neighbor.ncalls == builds_ &&
                         (neighbor.ago != 0 || (builds_ > 0 && neighbor.lastcall == step_));
    builds_ = neighbor.ncalls, step_ = neighbor.lastcall;
    return !is_same;
  }

 private:
  bigint builds_ = -1;
  bigint step_ = -1;
};

}  // namespace LAMMPS_NS::SOG2D
