#pragma once

// A sample of the sites, known to all ranks, on which densities and errors are measured.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "control/charges.h"
#include "support/communicator.h"

namespace sog2d {

struct Probe {
  double x, y, z, q;
  double weight;     ///< how many sites it stands for
  std::uint64_t id;  ///< in the lottery
  int rank;
  int index;     ///< among that rank's sites
  int kind = 0;  ///< see SiteMixing
};

/// About `wanted` sites, or all if there are no more. The choice does not depend on the ranks,
/// and favours large charges, whose errors weigh most. Collective.
std::vector<Probe> draw_probes(const Charges &charges, const Census &census, double least_charge,
                               double wanted, const Communicator &comm);

/// Called with a probe's index, a site's index, and the offset from the site to the probe.
using NeighborVisitor = std::function<void(std::size_t, std::size_t, const Vec3 &)>;

/// Visits every image of this rank's sites within `range` of a probe, except the probe itself.
void for_each_neighbor(const Charges &charges, const std::vector<Probe> &probes, double range,
                       const Communicator &comm, const NeighborVisitor &visit);

}  // namespace sog2d
