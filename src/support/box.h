#pragma once

#include <array>

#include "support/cell.h"

namespace sog2d {

/// The region that holds a host's atoms, and repeats along its periodic vectors. A solver takes it
/// upright: the first vector lies along x, the second in the xy plane, and only periodic ones lean
/// towards each other.
struct Box {
  std::array<Vec3, 3> vectors{};
  std::array<bool, 3> periodic{true, true, false};
  Vec3 corner{};
  double zero_radius = 1;  ///< see Cell

  /// These three are of an upright box.
  [[nodiscard]] Vec3 lengths() const { return {vectors[0][0], vectors[1][1], vectors[2][2]}; }
  [[nodiscard]] Cell cell() const
  {
    const AxisOrder axes = AxisOrder::periodic_first(periodic);
    const auto part = [&](int vector, int axis) {
      return periodic[axes.of_host[vector]] ? vectors[axes.of_host[vector]][axes.of_host[axis]] : 0;
    };
    return {part(0, 0), part(1, 1), part(1, 0), part(2, 2),
            part(2, 0), part(2, 1), axes,       zero_radius};
  }
  /// What the solver measures positions from: the corner, but along open axes zero.
  [[nodiscard]] Vec3 origin() const
  {
    return {periodic[0] ? corner[0] : 0, periodic[1] ? corner[1] : 0, periodic[2] ? corner[2] : 0};
  }

  bool operator!=(const Box &other) const
  {
    return vectors != other.vectors || periodic != other.periodic || corner != other.corner;
  }
};

}  // namespace sog2d
