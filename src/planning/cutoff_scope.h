#pragma once

// The cutoff of a near field changes no physics, so a plan may have another than the one given.

#include "support/geometry.h"

namespace sog2d {

/// Which cutoffs a plan may have, and what their cost depends on beside the charges.
struct CutoffScope {
  Interval factors{1, 1};  ///< on the given cutoff
  double atoms = 0;        ///< all of which have ghosts, charged or not
  double listed = 0;       ///< up to here the sites' pairs are summed anyway, for another term
  double passes = 1;       ///< of the far field in a step

  [[nodiscard]] bool is_free() const { return factors.length() > 0; }
  [[nodiscard]] bool allows(double cutoff, double given) const
  {
    return cutoff >= factors.low * given * (1 - 1e-12) &&
           cutoff <= factors.high * given * (1 + 1e-12);
  }
};

}  // namespace sog2d
