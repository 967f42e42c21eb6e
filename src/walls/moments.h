#pragma once

#include <mpi.h>

#include <array>
#include <cmath>

#include "support/collective.h"
#include "walls/walls.h"

namespace sog2d {

/// A net charge that is only rounding counts as none: strong contrasts would magnify it.
/// Collective.
inline Moments moments_about(double origin, Span<const Site> sites, MPI_Comm comm)
{
  std::array<double, 3> sums{};
  for (const Site &site : sites)
    sums[0] += site.q, sums[1] += site.q * (site.z - origin), sums[2] += std::abs(site.q);
  sum_over_ranks(comm, &sums);
  return {std::abs(sums[0]) > 1e-13 * sums[2] ? sums[0] : 0, sums[1]};
}

}  // namespace sog2d
