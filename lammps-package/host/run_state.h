#pragma once

// What LAMMPS is doing, which it does not tell a style.

#include "control/activity.h"
#include "lammps.h"
#include "solver/setup.h"

namespace LAMMPS_NS::SOG2D {

sog2d::RunState run_state_of(const LAMMPS &lmp);

/// Whether the current command initialises only to write a file.
bool is_writing(const LAMMPS &lmp);

/// Whether steps may follow this initialisation with `pre no`, and so with the last run's ghosts
/// and lists.
bool may_run_without_set_up(const LAMMPS &lmp);

sog2d::Insertions insertions_of(Modify &modify);

/// Whether any energy of this run may be subtracted from another.
bool needs_double_precision(const LAMMPS &lmp);

}  // namespace LAMMPS_NS::SOG2D
