#include "control/survey.h"

#include <algorithm>
#include <vector>

#include "control/charge_tracker.h"
#include "control/probes.h"
#include "planning/tension.h"

namespace sog2d {

Conditions survey(const Charges &charges, const Census &census, double least_charge, double cutoff,
                  const Communicator &comm, double wanted)
{
  const auto q2_of = [&](double q) { return std::max(square(q), square(least_charge)); };
  const std::vector<Probe> probes = draw_probes(charges, census, least_charge, wanted, comm);
  double probed = 0, probed_q2 = 0;
  for (const Probe &probe : probes)
    probed += probe.weight, probed_q2 += probe.weight * q2_of(probe.q);

  // Each density is a mean with a weight that follows the size of its error with distance.
  std::array<double, 3> sums{};
  const auto pair_weight = [&](std::size_t p, std::size_t i) {
    return probes[p].weight * q2_of(probes[p].q) / probed_q2 * q2_of(charges.sites[i].q);
  };
  for_each_neighbor(charges, probes, 2 * cutoff, comm, [&](auto p, auto i, const Vec3 &offset) {
    const double u = (square(offset[0]) + square(offset[1]) + square(offset[2])) / square(cutoff);
    if (u < 1) sums[0] += pair_weight(p, i) * square(1 - u), sums[2] += probes[p].weight;
    sums[1] += pair_weight(p, i) / square(std::max(u, 1.0));
  });
  sum_over_ranks(comm, &sums);

  const double volume = cutoff * cutoff * cutoff;
  const double near = sums[0] / (32 * PI / 105 * volume);
  const double shell = sums[1] / (10 * PI / 3 * volume);
  // A droplet shows more charge along z than the cell does on average.
  const double areal = std::max(census.q2 / census.cross_section(cutoff), near * cutoff);
  return {census, near, shell, areal, 1, 0, sums[2] / std::max(probed, 1.0)};
}

Conditions conditions_of(const Charges &charges, const Census &census, const Request &request,
                         double cutoff, const Communicator &comm, double wanted)
{
  if (!is_charged(census, request)) return {planning_census(census, request)};
  Conditions conditions = survey(charges, census, request.least_charge, cutoff, comm, wanted);
  if (request.law == Law::DISPERSION)
    conditions.dispersion_request = request.error / share_of_tail(cutoff, request.cutoff);
  return conditions.amplified(cutoff);
}

}  // namespace sog2d
