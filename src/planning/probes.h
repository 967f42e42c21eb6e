#pragma once

// A sample of the sites, known to all ranks, on which densities and errors are measured.

#include <mpi.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "planning/census.h"

namespace sog2d {

struct Probe {
  double x, y, z, q;
  double weight;  ///< how many sites it stands for
  std::uint64_t id;
  int rank;
  int index;     ///< among that rank's sites
  int kind = 0;  ///< see Blend
};

/// About `wanted` sites, or all if there are no more. The choice depends on ids and charges alone,
/// and favours large charges, whose errors weigh most. Collective.
std::vector<Probe> draw_probes(const Charges &charges, const Census &census, double least_charge,
                               double wanted, MPI_Comm comm);

/// Called with a probe's index, a site's index, and the offset from the site to the probe.
using NeighborVisitor = std::function<void(std::size_t, std::size_t, const Vec3 &)>;

/// Visits every image of this rank's sites within `range` of a probe, except the probe itself.
void for_each_neighbor(const Charges &charges, const std::vector<Probe> &probes, double range,
                       MPI_Comm comm, const NeighborVisitor &visit);

}  // namespace sog2d
