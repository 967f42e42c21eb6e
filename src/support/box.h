#pragma once

#include <array>

#include "support/geometry.h"

namespace sog2d {

/// The region that holds the atoms, and repeats along its periodic vectors. A solver takes it
/// upright, with the first vector along x and the second in the xy plane.
struct Box {
  std::array<Vec3, 3> vectors{};
  std::array<bool, 3> periodic{true, true, false};
  Vec3 corner{};

  [[nodiscard]] bool is_slab() const { return periodic[0] && periodic[1] && !periodic[2]; }

  /// These two are of an upright box. The cell is that of a slab.
  [[nodiscard]] Vec3 lengths() const { return {vectors[0][0], vectors[1][1], vectors[2][2]}; }
  [[nodiscard]] Cell cell() const { return {vectors[0][0], vectors[1][1], vectors[1][0]}; }

  bool operator!=(const Box &other) const
  {
    return vectors != other.vectors || periodic != other.periodic || corner != other.corner;
  }
};

}  // namespace sog2d
