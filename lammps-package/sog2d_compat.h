#pragma once

// Everything that differs between the supported versions of LAMMPS.

#include <memory>

#include "kspace.h"
#include "mesh/decomposition.h"
#include "remap_wrap.h"

#ifndef SOG2D_LAMMPS_VERSION
#error "SOG2D_LAMMPS_VERSION must be the date of the LAMMPS release, such as 20250204"
#endif

namespace LAMMPS_NS::SOG2D {

inline std::unique_ptr<Remap> make_remap(LAMMPS *lmp, MPI_Comm comm, const sog2d::Brick &from,
                                         const sog2d::Brick &to, int scalars_per_point)
{
  constexpr int NO_PERMUTATION = 0;
  constexpr int CALLERS_SCRATCH = 0;
  constexpr int POINT_TO_POINT = 0;
  constexpr int PRECISION = sizeof(FFT_SCALAR) / sizeof(float);
  const auto make = [&](auto... more) {
    return std::make_unique<Remap>(
        lmp, comm, from.lo[0], from.hi[0] - 1, from.lo[1], from.hi[1] - 1, from.lo[2],
        from.hi[2] - 1, to.lo[0], to.hi[0] - 1, to.lo[1], to.hi[1] - 1, to.lo[2], to.hi[2] - 1,
        scalars_per_point, NO_PERMUTATION, CALLERS_SCRATCH, PRECISION, POINT_TO_POINT, more...);
  };
#if SOG2D_LAMMPS_VERSION >= 20260101
  constexpr int BLOCKING = 0;
  return make(BLOCKING);
#else
  return make();
#endif
}

/// Whether kspace_modify was given options for transposes that only later versions have.
inline bool has_transpose_options([[maybe_unused]] const KSpace &kspace)
{
#if SOG2D_LAMMPS_VERSION >= 20260101
  return kspace.nonblocking_flag != 0;
#else
  return false;
#endif
}

}  // namespace LAMMPS_NS::SOG2D
