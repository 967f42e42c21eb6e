#include "planning/census.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "support/collective.h"

namespace sog2d {

Census take_census(const Charges &charges, double least_charge, MPI_Comm comm)
{
  struct Sums {
    Census census;
    double weight = 0;
  } sums;
  Census mine;
  mine.count = static_cast<double>(charges.sites.size());
  mine.mean = charges.unwrapping.plain;
  mine.centre = charges.unwrapping.weighted;
  double weights = 0;
  double low = std::numeric_limits<double>::max();
  double high = -low;
  for (std::size_t i = 0; i < charges.sites.size(); ++i) {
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
    low = std::min(low, site.z);
    high = std::max(high, site.z);
  }
  sums = {mine, weights};
  sum_over_ranks(comm, &sums);
  Census &all = sums.census;
  const auto ends = max_over_ranks<2>(comm, {-low, high});
  all.cell = charges.cell;
  all.walls = charges.walls;
  if (all.count == 0) return all;
  for (double &coordinate : all.mean) coordinate /= all.count;
  for (int c = 0; c < 3; ++c)
    all.centre[c] = sums.weight > 0 ? all.centre[c] / sums.weight : all.mean[c];
  all.z_low = -ends[0];
  all.z_high = ends[1];
  return all;
}

}  // namespace sog2d
