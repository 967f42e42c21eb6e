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
  [[nodiscard]] const Vec3 &cells_per_length(int axis) const { return axes_[axis].gradient; }

 private:
  struct Axis {
    Vec3 gradient{};
    double middle = 0;
    double offset = 0;  // in cells
    int lowest = 0;     // of the first points
    int count = 0;
    int touched = 0;

    template <bool IS_PERIODIC>
    void locate(double position, int &first, double &t) const;
  };

  template <int PERIODS>
  Brick place_with(Span<const Site> sites, Span<Placement> placements) const;

  int periods_;
  std::array<Axis, 3> axes_;
};

}  // namespace sog2d
