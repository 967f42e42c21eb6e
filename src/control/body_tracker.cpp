#include "control/body_tracker.h"

#include <algorithm>
#include <memory>
#include <vector>

#include "control/probes.h"
#include "support/threads.h"

namespace sog2d {
namespace {

constexpr double FEW_STRAYS = 24;  // which add under a tenth to a step
constexpr int INTERVAL = 100;      // evaluations

/// The site of a sample that is nearest to its median, which is in the thick of them.
Vec3 centre_of(const Charges &charges, const Census &census, const Communicator &comm)
{
  constexpr double PROBES = 64;
  const std::vector<Probe> probes = draw_probes(charges, census, 0, PROBES, comm);
  if (probes.empty()) return census.mean;
  std::vector<Vec3> places;
  places.reserve(probes.size());
  for (const Probe &probe : probes) places.push_back({probe.x, probe.y, probe.z});
  Vec3 median{};
  for (int axis = 0; axis < 3; ++axis) {
    std::stable_sort(places.begin(), places.end(),
                     [=](const Vec3 &a, const Vec3 &b) { return a[axis] < b[axis]; });
    median[axis] = places[places.size() / 2][axis];
  }
  const auto distance2 = [&](const Vec3 &place) {
    return dot(minus(place, median), minus(place, median));
  };
  return *std::min_element(places.begin(), places.end(), [&](const Vec3 &a, const Vec3 &b) {
    return distance2(a) < distance2(b);
  });
}

Body find_body(const Charges &charges, const AnchoredCensus &anchored, double cutoff,
               const Communicator &comm)
{
  const Vec3 centre = centre_of(charges, anchored.census, comm);
  const auto tails = std::make_unique<Tails>();
  for (const Span<const Site> some : {charges.sites, charges.probed})
    for (const Site &site : some)
      for (int axis = 0; axis < 3; ++axis) {
        const double offset = site.position()[axis] - centre[axis], distance = std::abs(offset);
        Tail &tail = (*tails)[2 * axis + (offset > 0 ? 1 : 0)];
        const int bin = Tail::bin_of(distance, cutoff);
        tail.counts[bin] += 1, tail.furthest[bin] = std::max(tail.furthest[bin], distance);
      }
  Reduction reduction;
  for (Tail &tail : *tails) reduction.sum(&tail.counts), reduction.max(&tail.furthest);
  reduction.run(comm);

  Body body = cheapest_body(*tails, anchored.census.count + anchored.census.probed, cutoff);
  body.region = body.region.shifted_by(minus(centre, anchored.anchor));
  return body;
}

double count_outside(const Region &region, const Charges &charges, const Communicator &comm)
{
  double count = 0;
  for (const Span<const Site> some : {charges.sites, charges.probed})
    count += sum_shares(some.size(), [&](Range share) {
      double outside = 0;
      for (const Site &site : some.at(share))
        outside += region.contains(Region::at(site.position())) ? 0 : 1;
      return outside;
    });
  sum_over_ranks(comm, &count);
  return count;
}

}  // namespace

void BodyTracker::observe(const Charges &charges, AnchoredCensus &anchored,
                          const std::optional<Region> &coverage, bool is_start, double cutoff,
                          const Communicator &comm)
{
  const double strays = coverage && anchored.has_strays(*coverage)
                            ? count_outside(coverage->shifted_by(anchored.anchor), charges, comm)
                            : 0;
  is_mesh_outgrown_ = strays > (is_start ? FEW_STRAYS : tolerated_);
  const double room = 1.5 * strays + FEW_STRAYS;
  tolerated_ = is_start || is_mesh_outgrown_ ? room : std::min(tolerated_, room);
  if (is_start || is_mesh_outgrown_ || ++waited_ >= INTERVAL)
    body_ = find_body(charges, anchored, cutoff, comm), waited_ = 0;

  Census &census = anchored.census;
  census.body = body_.region.shifted_by(anchored.anchor);
  census.strays = std::min(body_.strays, census.count + census.probed);
}

}  // namespace sog2d
