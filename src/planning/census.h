#pragma once

#include <algorithm>

#include "support/cell.h"
#include "walls/walls.h"

namespace sog2d {

/// Totals over all ranks, cheap enough to take in every step.
struct Census {
  Cell cell;
  double count = 0;
  double q2 = 0;
  double q4 = 0;
  Vec3 mean{};
  Region extent{};         ///< of the sites
  double fingerprint = 0;  ///< changes when any charge moves
  Multipoles multipoles{};
  Walls walls{};
  Vec3 centre{};                  ///< the mean with the sizes of the charges as weights
  double weight_fingerprint = 0;  ///< changes when any of those does
  double place_fingerprint = 0;   ///< changes when any site moves, whatever its charge

  double probed = 0;  ///< how many further points want their fields
  Region reach{};     ///< of those and the sites
  /// What a mesh should cover of the extent, and how many sites and points that leaves out. Only a
  /// cluster has such strays.
  Region body{};
  double strays = 0;

  /// Of the body, or the period if there is one.
  [[nodiscard]] double span(int axis = 2) const
  {
    return cell.is_open(axis) ? body[axis].length() : cell.lengths()[axis];
  }
  /// Of the system seen along z, which is at least a cutoff wide.
  [[nodiscard]] double cross_section(double cutoff) const
  {
    return (span(0) + (cell.is_open(0) ? cutoff : 0)) * (span(1) + (cell.is_open(1) ? cutoff : 0));
  }

  /// Whether the cell has so few waves that single ones decide the error.
  [[nodiscard]] bool is_narrow(double cutoff) const { return cell.narrowest() <= 1.5 * cutoff; }
};

}  // namespace sog2d
