#pragma once

#include <array>

#include "mesh/mesh_frame.h"
#include "mesh/stencil.h"

namespace sog2d {

/// Finds where sites fall on a mesh. Along a periodic axis it takes the image that is nearest to
/// the points that this rank owns.
class Locator {
 public:
  Locator(const MeshShape &shape, const MeshFrame &frame, const Brick &owned, int window_width);

  /// Updates placements that name their sites, and returns the points that they touch.
  Brick place(Span<const Site> sites, Span<Placement> placements) const;

  /// The gradient of a position along an axis, in cells of the mesh.
  [[nodiscard]] Vec3 cells_per_length(int axis) const
  {
    const auto &[in_x, in_y, in_z] = axes_.cells_per_length;
    return {in_x[axis], in_y[axis], in_z[axis]};
  }

  using PerAxis = std::array<double, 4>;  ///< of the mesh, and one to fill a vector

  /// All but the middle are in cells.
  struct Axes {
    Vec3 middle{};  ///< 0 along periodic axes, whose positions depend on no open one
    std::array<PerAxis, 3> cells_per_length{};  ///< in x, y and z
    PerAxis offset{};
    PerAxis least{}, most{};  ///< of a window's first point
    /// These three bring it into the period around the owned points, and are 0 along open axes.
    PerAxis period{}, per_period{}, periods_at_zero{};
  };

 private:
  Axes axes_;
  Index3 touched_{};  // by one site
};

}  // namespace sog2d
