#pragma once

#include "lammps.h"

namespace LAMMPS_NS::SOG2D {

/// LAMMPS lists all pairs of a hybrid to its longest cutoff, and picks from those for each
/// sub-style that has asked for a list. After a set-up, this has it look only for the pairs that it
/// will pick. It holds until LAMMPS next initialises.
void narrow_stock_lists(LAMMPS &lmp);

}  // namespace LAMMPS_NS::SOG2D
