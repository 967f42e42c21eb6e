#include "control/likeness.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "control/probes.h"

namespace sog2d {
namespace {

constexpr double PROBES = 128;
constexpr double LEAST_OVERLAP = 0.65;  // other charges on the same lattice have a half

/// How far a site may have moved: well under a mesh's spacing, and too little to meet another by
/// chance.
double tolerance_for(const Census &census, const Request &request)
{
  const double spacing = census.cell.even_spacing(census.count, census.body.lengths());
  return std::min(0.05, spacing > 0 ? 0.15 * spacing / request.cutoff : 1) * request.cutoff +
         request.site_slack;
}

}  // namespace

bool is_same_structure(const LastEvaluation &last, const Charges &charges, const Census &census,
                       const Request &request, const Communicator &comm)
{
  const Census &then = last.anchored.census;
  if (then.multipoles.q2 == 0 || census.multipoles.q2 == 0) return true;
  if (then.cell == census.cell && !differs(then.fingerprint, census.fingerprint, 1e-12) &&
      !differs(then.place_fingerprint, census.place_fingerprint, 1e-12))
    return true;

  // Each probe is looked for in the old cell twice: where it is, and moved back with the mean.
  const std::vector<Probe> probes = draw_probes(charges, census, 0, PROBES, comm);
  const Vec3 mean = census.cell.strained_to(then.cell, census.mean);
  std::vector<Probe> places;
  for (Probe probe : probes) {
    const Vec3 at = census.cell.strained_to(then.cell, {probe.x, probe.y, probe.z});
    probe.index = -1;
    for (const double back : {0, 1}) {
      probe.x = at[0] + back * (then.mean[0] - mean[0]);
      probe.y = at[1] + back * (then.mean[1] - mean[1]);
      probe.z = at[2] + back * (then.mean[2] - mean[2]);
      places.push_back(probe);
    }
  }
  std::vector<double> products(places.size());
  for_each_neighbor({then.cell, last.sites, {}}, places, tolerance_for(then, request), comm,
                    [&](std::size_t p, std::size_t i, const Vec3 & /*offset*/) {
                      products[p] = std::max(products[p], places[p].q * last.sites[i].q);
                    });
  comm.max(products);

  double whole = 0;
  std::array<double, 2> found{};
  for (const Probe &probe : probes) whole += probe.weight * square(probe.q);
  for (std::size_t p = 0; p < places.size(); ++p) found[p % 2] += places[p].weight * products[p];
  return std::max(found[0], found[1]) * std::sqrt(census.multipoles.q2 / then.multipoles.q2) >=
         LEAST_OVERLAP * whole;
}

}  // namespace sog2d
