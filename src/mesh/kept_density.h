#pragma once

#include <algorithm>
#include <vector>

#include "support/geometry.h"
#include "support/precision.h"
#include "support/span.h"

namespace sog2d {

/// What some charges spread to, for a later pass that has the same charges and more. An electrolyte
/// is spread to find the charges of electrodes, and need not be spread again to find the forces.
struct KeptDensity {
  std::vector<Site> sites;  ///< empty if nothing is kept
  Precision precision = Precision::DOUBLE;
  std::vector<double> values;

  /// Whether `all` are the same sites, but for some that had no charge.
  [[nodiscard]] bool is_part_of(Span<const Site> all, Precision wanted) const
  {
    return !sites.empty() && wanted == precision &&
           std::equal(sites.begin(), sites.end(), all.begin(), all.end(),
                      [](const Site &a, const Site &b) {
                        return a.x == b.x && a.y == b.y && a.z == b.z && (a.q == b.q || a.q == 0);
                      });
  }
};

}  // namespace sog2d
