#pragma once

#include <array>

#include "mesh/decomposition.h"
#include "mesh/mesh_frame.h"
#include "mesh/stencil.h"

namespace sog2d {

/// Finds where sites fall on a mesh. Along a periodic axis it takes the image that is nearest to
/// this rank's subdomain.
class Locator {
 public:
  Locator(const MeshShape &shape, const MeshFrame &frame, const Subdomain &subdomain,
          int window_width);

  /// Updates placements that name their sites, and returns the points that they touch.
  Brick place(Span<const Site> sites, Span<Placement> placements) const;

  /// The gradient of a position along an axis, in cells of the mesh.
  [[nodiscard]] Vec3 cells_per_length(int axis) const
  {
    const auto &[in_x, in_y, in_z] = axes_.cells_per_length;
    return {in_x[axis], in_y[axis], in_z[axis]};
  }

  /// The lowest and the highest point at which a site's window can start.
  [[nodiscard]] Interval first_points(int axis) const { return first_points_[axis]; }
  [[nodiscard]] int touched_along(int axis) const { return touched_[axis]; }

  using PerAxis = std::array<double, 4>;  ///< of the mesh, and one to fill a vector

  /// All but the middle are in cells.
  struct Axes {
    Vec3 middle{};  ///< 0 along periodic axes, whose positions depend on no open one
    std::array<PerAxis, 3> cells_per_length{};  ///< in x, y and z
    PerAxis offset{};
    PerAxis least{}, most{};  ///< of a window's first point
    /// These three bring it into the period around the subdomain, and are 0 along open axes.
    PerAxis period{}, per_period{}, periods_at_zero{};
  };

 private:
  Axes axes_;
  Index3 touched_{};  // by one site
  Region first_points_;
};

}  // namespace sog2d
