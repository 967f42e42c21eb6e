#pragma once

// Everything that differs between the supported versions of LAMMPS. Differences are detected
// rather than dated, so that the releases between the tested ones build too.

#include <memory>
#include <type_traits>

#include "kspace.h"
#include "mesh/decomposition.h"
#include "remap_wrap.h"

namespace LAMMPS_NS::SOG2D {

/// Later versions take one more argument, which chooses between blocking and non-blocking messages.
template <typename... Arguments>
std::unique_ptr<Remap> make_blocking_remap(Arguments... arguments)
{
  if constexpr (std::is_constructible_v<Remap, Arguments...>) {
    return std::make_unique<Remap>(arguments...);
  } else {
    constexpr int BLOCKING = 0;
    return std::make_unique<Remap>(arguments..., BLOCKING);
  }
}

inline std::unique_ptr<Remap> make_remap(LAMMPS *lmp, MPI_Comm comm, const sog2d::Brick &from,
                                         const sog2d::Brick &to, int scalars_per_point)
{
  constexpr int NO_PERMUTATION = 0;
  constexpr int CALLERS_SCRATCH = 0;
  constexpr int POINT_TO_POINT = 0;
  constexpr int PRECISION = sizeof(FFT_SCALAR) / sizeof(float);
  return make_blocking_remap(lmp, comm, from.lo[0], from.hi[0] - 1, from.lo[1], from.hi[1] - 1,
                             from.lo[2], from.hi[2] - 1, to.lo[0], to.hi[0] - 1, to.lo[1],
                             to.hi[1] - 1, to.lo[2], to.hi[2] - 1, scalars_per_point,
                             NO_PERMUTATION, CALLERS_SCRATCH, PRECISION, POINT_TO_POINT);
}

template <typename Style, typename = void>
inline constexpr bool HAS_NONBLOCKING_FLAG = false;
template <typename Style>
inline constexpr bool HAS_NONBLOCKING_FLAG<Style, std::void_t<decltype(Style::nonblocking_flag)>> =
    true;

/// Whether kspace_modify was given options for transposes that only later versions have.
template <typename Style>
bool has_transpose_options([[maybe_unused]] const Style &kspace)
{
  if constexpr (HAS_NONBLOCKING_FLAG<Style>) {
    return kspace.nonblocking_flag != 0 || kspace.selfcopy_flag != 2;
  } else {
    return false;
  }
}

template <typename Style>
void copy_transpose_options([[maybe_unused]] const Style &from, [[maybe_unused]] Style &to)
{
  if constexpr (HAS_NONBLOCKING_FLAG<Style>)
    to.nonblocking_flag = from.nonblocking_flag, to.selfcopy_flag = from.selfcopy_flag;
}

}  // namespace LAMMPS_NS::SOG2D
