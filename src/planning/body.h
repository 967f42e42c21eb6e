#pragma once

// A cluster's mesh grows as the cube of what it covers, so it leaves out the outermost sites if
// summing their pairs is cheaper.

#include <array>
#include <vector>

#include "support/geometry.h"

namespace sog2d {

/// The points on one side of a centre, along one axis, in bins of rising distance from it.
struct Tail {
  static constexpr int BINS = 512;
  static int bin_of(double distance, double cutoff);

  std::array<double, BINS> counts{};
  std::array<double, BINS> furthest{};  ///< the distance in each bin that has a point
};

/// The lower and the upper one along x, then along y and z.
using Tails = std::array<Tail, 6>;

struct Body {
  Region region;      ///< measured from the centre
  double strays = 0;  ///< at most
};

/// Each point that is left out is paired with all the others.
Body cheapest_body(const Tails &tails, double points, double cutoff);

}  // namespace sog2d
