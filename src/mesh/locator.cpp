#include "mesh/locator.h"

#include <algorithm>
#include <climits>
#include <cmath>
#include <cstdint>

namespace sog2d {
namespace {

/// Without a library call. Within 1e-7 of an integer it may be one too high, which is harmless.
int quick_floor(double x)
{
  constexpr std::int64_t SHIFT = std::int64_t{1} << 28;
  return static_cast<int>(static_cast<std::int64_t>(x + SHIFT) - SHIFT);
}

}  // namespace

Locator::Locator(const MeshShape &shape, const MeshFrame &frame, const Brick &owned,
                 int window_width)
    : periods_(frame.cell.periods())
{
  for (int a = 0; a < 3; ++a) {
    Axis &axis = axes_[a];
    const int size = shape.size[a];
    const bool is_layered = a == 2 && shape.has_layers;
    axis.touched = is_layered ? size : window_width;
    if (a < periods_) {
      axis.gradient = frame.cell.reciprocal(a);
      for (double &part : axis.gradient) part *= size;
      axis.offset = -std::remainder(dot(axis.gradient, frame.anchor), 1.0);
      axis.lowest = owned.lo[a] - (size - owned.extent(a)) / 2;
      axis.count = size;
    } else {
      axis.gradient[a] = 1 / (is_layered ? shape.covered[a] : shape.spacing[a]);
      axis.middle = frame.middle[a];
      axis.offset = axis.gradient[a] * shape.covered[a] / 2;
      axis.count = size - axis.touched + 1;
    }
  }
}

template <bool IS_PERIODIC>
void Locator::Axis::locate(double position, int &first, double &t) const
{
  position += offset;
  first =
      IS_PERIODIC ? quick_floor(position) : std::clamp(static_cast<int>(position), 0, count - 1);
  t = 2 * (position - first) - 1;
  if (IS_PERIODIC && (first < lowest || first >= lowest + count))
    first = lowest + ((first - lowest) % count + count) % count;
}

template <int PERIODS>
Brick Locator::place_with(Span<const Site> sites, Span<Placement> placements) const
{
  const std::array<Axis, 3> axes = axes_;  // a copy, which no store can change
  const auto &[along_x, along_y, along_z] = axes;
  Brick touched{{INT_MAX, INT_MAX, INT_MAX}, {INT_MIN, INT_MIN, INT_MIN}};
  for (std::size_t i = 0; i < placements.size(); ++i) {
    prefetch_ahead({placements.data(), placements.size()}, i, sites);
    Placement &placement = placements[i];
    const Site &site = sites[placement.site];
    double u = along_x.gradient[0] * (PERIODS > 0 ? site.x : site.x - along_x.middle);
    double v = along_y.gradient[1] * (PERIODS > 1 ? site.y : site.y - along_y.middle);
    const double w = along_z.gradient[2] * (PERIODS > 2 ? site.z : site.z - along_z.middle);
    if constexpr (PERIODS > 1) u += along_x.gradient[1] * site.y;
    if constexpr (PERIODS > 2) u += along_x.gradient[2] * site.z, v += along_y.gradient[2] * site.z;
    along_x.template locate<(PERIODS > 0)>(u, placement.first[0], placement.t[0]);
    along_y.template locate<(PERIODS > 1)>(v, placement.first[1], placement.t[1]);
    along_z.template locate<(PERIODS > 2)>(w, placement.first[2], placement.t[2]);
    for (int axis = 0; axis < 3; ++axis) {
      touched.lo[axis] = std::min(touched.lo[axis], placement.first[axis]);
      touched.hi[axis] = std::max(touched.hi[axis], placement.first[axis]);
    }
  }
  for (int axis = 0; axis < 3; ++axis) touched.hi[axis] += axes[axis].touched;
  return touched;
}

Brick Locator::place(Span<const Site> sites, Span<Placement> placements) const
{
  constexpr std::array LOOPS{&Locator::place_with<0>, &Locator::place_with<1>,
                             &Locator::place_with<2>, &Locator::place_with<3>};
  return (this->*LOOPS[periods_])(sites, placements);
}

}  // namespace sog2d
