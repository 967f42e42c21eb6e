#pragma once

#include <cstddef>

#include "far/plan.h"
#include "far/wave.h"
#include "mesh/fft.h"

namespace sog2d {

/// A few columns of a mesh that has been transformed in x and y. Column c belongs to
/// waves[first + c], and starts at c * stride in both arrays.
struct ColumnBlock {
  static constexpr std::size_t CAPACITY = 8;

  ColumnBlock(int planes, int stride)
      : planes(planes), stride(stride), charge(CAPACITY * stride), potential(CAPACITY * stride)
  {
  }

  int planes;
  std::size_t stride;
  std::size_t first = 0;
  std::size_t count = 0;
  AlignedVector<Complex> charge;  ///< zero past the planes
  AlignedVector<Complex> potential;
};

/// Those of a plan's mesh. The window must outlive them.
inline OpenAxes open_axes_of(const LateralMesh &mesh, const Window &window)
{
  OpenAxes axes;
  for (int axis = 0; axis < 2; ++axis)
    if (mesh.padded[axis] > 0)
      axes[axis] = PaddedAxis{{&window, mesh.spacing[axis]}, mesh.size[axis], mesh.padded[axis]};
  return axes;
}

/// Turns charge into potential along z, for one block of columns at a time.
class ColumnOperator {
 public:
  virtual ~ColumnOperator() = default;
  virtual void tabulate(Span<const Wave> waves) = 0;
  virtual void apply(Span<const Wave> waves, const Pass &pass) = 0;
  [[nodiscard]] virtual std::size_t bytes() const = 0;
};

}  // namespace sog2d
