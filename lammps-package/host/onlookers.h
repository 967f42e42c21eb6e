#pragma once

// Whether anything in LAMMPS has a use for the forces on some atoms.

#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// Whether a fix may integrate any atom of a group mask. Collective.
bool is_integrated(const LAMMPS &lmp, int groups);

/// Whether an output or a fix may look at forces in this step, other than to integrate them.
bool may_read_forces(const LAMMPS &lmp);

}  // namespace LAMMPS_NS::SOG2D
