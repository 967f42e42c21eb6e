// The names of the compute styles, in the form that LAMMPS's own build and the plugin both read.

#ifdef COMPUTE_CLASS
// clang-format off
ComputeStyle(sog2d/walls,ComputeSOG2DWalls);
// clang-format on
#else

#ifndef LMP_COMPUTE_SOG2D_STYLES_H
#define LMP_COMPUTE_SOG2D_STYLES_H

#include "compute/compute_sog2d_walls.h"  // IWYU pragma: export

#endif
#endif
