#pragma once

#include <algorithm>

#include "support/geometry.h"
#include "walls/walls.h"

namespace sog2d {

/// Totals over all ranks, cheap enough to take in every step.
struct Census {
  Cell cell;
  double count = 0;
  double q2 = 0;
  double q4 = 0;
  Vec3 mean{};
  double z_low = 0;
  double z_high = 0;
  double fingerprint = 0;  ///< changes when any charge moves
  Multipoles multipoles{};
  Walls walls{};
  Vec3 centre{};                  ///< the mean with the sizes of the charges as weights
  double weight_fingerprint = 0;  ///< changes when any of those does
  double place_fingerprint = 0;   ///< changes when any site moves, whatever its charge

  [[nodiscard]] double span() const { return z_high - z_low; }

  /// Whether the cell has so few waves that single ones decide the error.
  [[nodiscard]] bool is_narrow(double cutoff) const
  {
    return std::min(cell.lx, cell.ly) <= 1.5 * cutoff;
  }
};

}  // namespace sog2d
