#pragma once

// Dealings with LAMMPS's neighbour lists, for styles that want none.

#include <optional>

#include "atoms/atoms.h"
#include "neighbor.h"
#include "pair.h"
#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// Initialises a pair style, and drops its requests for lists. Returns the flags that would
/// ask for the same levels of rRESPA, or nothing if it made no request.
std::optional<int> init_without_lists(LAMMPS *lmp, Pair &pair);

/// Initialises the whole pair style, and leaves LAMMPS's lists as they are.
void init_pair_out_of_turn(LAMMPS *lmp);

/// LAMMPS sorts its atoms into bins that fill the box. This widens them if an atom that has left a
/// cluster would make them take gigabytes.
void limit_sorting_bins(LAMMPS *lmp, double cutoff);

/// LAMMPS renumbers its atoms when it reneighbours. A set-up builds, and then resets the count.
inline sog2d::Numbering numbering_of(const Neighbor &neighbor)
{
  return {neighbor.ncalls, neighbor.lastcall, neighbor.ncalls > 0 || neighbor.ago != 0};
}

}  // namespace LAMMPS_NS::SOG2D
