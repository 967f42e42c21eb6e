#pragma once

#include <string>

#include "lammps.h"

namespace LAMMPS_NS::SOG2D {

/// If ranks stand idle because the box is cut across empty space, says so, with the commands that
/// mend it. Otherwise it is empty. The atoms must be on their ranks. Collective.
std::string advice_on_idle_ranks(LAMMPS &lmp);

}  // namespace LAMMPS_NS::SOG2D
