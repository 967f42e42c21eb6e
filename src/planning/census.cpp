#include "planning/census.h"

#include <algorithm>
#include <limits>

#include "support/collective.h"

namespace sog2d {

Census take_census(const Charges &charges, double least_charge, MPI_Comm comm)
{
  Census mine;
  mine.count = static_cast<double>(charges.sites.size());
  mine.mean = charges.unwrapping;
  double low = std::numeric_limits<double>::max();
  double high = -low;
  for (const Site &site : charges.sites) {
    const double q2 = std::max(square(site.q), square(least_charge));
    mine.q2 += q2;
    mine.q4 += q2 * q2;
    mine.mean[0] += site.x, mine.mean[1] += site.y, mine.mean[2] += site.z;
    mine.fingerprint += site.q * square(site.x + 0.7 * site.y + 0.4 * site.z);
    mine.multipoles.add(site.q, site.z);
    low = std::min(low, site.z);
    high = std::max(high, site.z);
  }
  Census all = mine;
  sum_over_ranks(comm, &all);
  const auto ends = max_over_ranks<2>(comm, {-low, high});
  all.cell = charges.cell;
  all.walls = charges.walls;
  if (all.count == 0) return all;
  for (double &coordinate : all.mean) coordinate /= all.count;
  all.z_low = -ends[0];
  all.z_high = ends[1];
  return all;
}

}  // namespace sog2d
