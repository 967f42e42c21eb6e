#include "control/charges.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "support/threads.h"

namespace sog2d {

namespace {

/// So that a maximum over the ranks finds both ends.
Region with_lows_negated(Region region)
{
  for (Interval &side : region.sides) side.low = -side.low;
  return region;
}

}  // namespace

CensusSums::Counted CensusSums::count(const Charges &charges, double least_charge, Range share)
{
  Census mine;
  double weights = 0;
  Region extent = Region::nothing();
  for (const std::size_t i : share) {
    const Site &site = charges.sites[i];
    const double q2 = std::max(square(site.q), square(least_charge));
    const double weight = std::abs(site.q);
    const double place = square(site.x + 0.7 * site.y + 0.4 * site.z);
    mine.q2 += q2;
    mine.q4 += q2 * q2;
    mine.mean[0] += site.x, mine.mean[1] += site.y, mine.mean[2] += site.z;
    mine.centre[0] += weight * site.x, mine.centre[1] += weight * site.y;
    mine.centre[2] += weight * site.z;
    weights += weight;
    mine.weight_fingerprint += weight * (1 + static_cast<int>(charges.ids[i] % 1024));
    mine.place_fingerprint += place;
    mine.fingerprint += site.q * place;
    mine.multipoles.add(site.q, site.z);
    extent = extent.joined(Region::at(site.position()));
  }
  return {mine, weights, extent};
}

void CensusSums::start(const Charges &charges, double least_charge, Reduction &reduction)
{
  auto [mine, weights, extent] = join_shares(
      charges.sites.size(), [&](Range share) { return count(charges, least_charge, share); },
      [](Counted &some, Counted &more) {
        add_doubles(some.sums, more.sums);
        some.weight += more.weight, some.extent = some.extent.joined(more.extent);
      });
  mine.count = static_cast<double>(charges.sites.size());
  for (int c = 0; c < 3; ++c)
    mine.mean[c] += charges.unwrapping.plain[c], mine.centre[c] += charges.unwrapping.weighted[c];
  Region reach = extent;
  for (const Site &point : charges.probed) reach = reach.joined(Region::at(point.position()));
  mine.probed = static_cast<double>(charges.probed.size());
  sums_ = mine, weight_ = weights, ends_ = {with_lows_negated(extent), with_lows_negated(reach)};
  reduction.sum(&sums_), reduction.sum(&weight_), reduction.max(&ends_);
}

Census CensusSums::finish(const Charges &charges) const
{
  Census all = sums_;
  all.cell = charges.cell;
  all.walls = charges.walls;
  if (all.count == 0) return all;
  for (double &coordinate : all.mean) coordinate /= all.count;
  for (int c = 0; c < 3; ++c) all.centre[c] = weight_ > 0 ? all.centre[c] / weight_ : all.mean[c];
  all.body = all.extent = with_lows_negated(ends_[0]);
  all.reach = with_lows_negated(ends_[1]);
  return all;
}

Census take_census(const Charges &charges, double least_charge, const Communicator &comm)
{
  CensusSums sums;
  Reduction reduction;
  sums.start(charges, least_charge, reduction);
  reduction.run(comm);
  return sums.finish(charges);
}

}  // namespace sog2d
