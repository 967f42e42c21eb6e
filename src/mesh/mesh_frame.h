#pragma once

#include "mesh/brick.h"
#include "support/cell.h"
#include "walls/walls.h"

namespace sog2d {

/// Where the meshes lie in one solve.
struct MeshFrame {
  Cell cell;
  /// The meshes move with this point. If it is the mean of the sites, the energy is exactly
  /// invariant under translation.
  Vec3 anchor{};
  Vec3 middle{};  ///< of what the plan covers, along the open axes
  /// If they reflect, the anchor must not move in z.
  Walls walls{};
  bool has_strays = false;  ///< whether some rank's sites may lie outside what the plan covers

  bool operator!=(const MeshFrame &other) const
  {
    return cell != other.cell || anchor != other.anchor || middle != other.middle;
  }
};

struct MeshShape {
  Index3 size{};
  /// These two are along the open axes.
  Vec3 covered{};  ///< the length that sites may occupy
  Vec3 spacing{};
  bool has_layers = false;  ///< whether the planes hold Chebyshev moments in z

  /// In points, and 0 along open axes.
  [[nodiscard]] Index3 periods() const
  {
    Index3 periods{};
    for (int axis = 0; axis < (has_layers ? 2 : 3); ++axis)
      periods[axis] = spacing[axis] == 0 ? size[axis] : 0;
    return periods;
  }
};

}  // namespace sog2d
