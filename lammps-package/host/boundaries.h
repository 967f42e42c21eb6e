#pragma once

// LAMMPS's box and its faces.

#include <string>

#include "lammps.h"
#include "support/box.h"

namespace LAMMPS_NS::SOG2D {

sog2d::Box box_of(const LAMMPS &lmp);

/// The faces past which atoms are lost.
sog2d::Region fixed_faces_of(const LAMMPS &lmp);

/// The only box for walls and for our electrodes.
bool is_slab_open_in_z(const LAMMPS &lmp);

/// Why sog2d cannot serve the tilts of this box, or nothing.
std::string problem_with_tilt(const LAMMPS &lmp);
/// The same for the tilts that fixes may bring about.
std::string problem_with_shear(const LAMMPS &lmp);

}  // namespace LAMMPS_NS::SOG2D
