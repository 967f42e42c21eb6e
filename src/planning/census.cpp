#include "planning/census.h"

#include <algorithm>
#include <limits>

#include "support/collective.h"

namespace sog2d {

Census take_census(const Charges &charges, double least_charge, MPI_Comm comm)
{
  Vec3 position = charges.unwrapping;
  double q2 = 0;
  double q4 = 0;
  double fingerprint = 0;
  double low = std::numeric_limits<double>::max();
  double high = -low;
  for (const Site &site : charges.sites) {
    const double mine = std::max(square(site.q), square(least_charge));
    q2 += mine;
    q4 += mine * mine;
    position[0] += site.x, position[1] += site.y, position[2] += site.z;
    fingerprint += site.q * square(site.x + 0.7 * site.y + 0.4 * site.z);
    low = std::min(low, site.z);
    high = std::max(high, site.z);
  }
  std::array<double, 7> sums{static_cast<double>(charges.sites.size()),
                             q2,
                             q4,
                             position[0],
                             position[1],
                             position[2],
                             fingerprint};
  sum_over_ranks(comm, &sums);
  const auto ends = max_over_ranks<2>(comm, {-low, high});
  const double count = sums[0];
  if (count == 0) return {charges.cell};
  return {
      charges.cell, count,   sums[1], sums[2], {sums[3] / count, sums[4] / count, sums[5] / count},
      -ends[0],     ends[1], sums[6]};
}

}  // namespace sog2d
