#pragma once

// Walks over the periodic images of a point.

#include <algorithm>
#include <cmath>

#include "support/cell.h"

namespace sog2d {

/// The same point in the cell that is centred on the origin. Wrapping first keeps the phases
/// of a distant offset accurate.
inline Vec3 nearest_cell(const Cell &cell, const Vec3 &offset)
{
  Vec3 nearest = offset;
  for (int axis = cell.periods() - 1; axis >= 0; --axis) {
    Vec3 once{};
    once[axis] = 1;
    const Vec3 period = cell.translation(once);
    const double count = std::round(nearest[axis] / period[axis]);
    for (int c = 0; c <= axis; ++c) nearest[c] = std::fma(-count, period[c], nearest[c]);
  }
  return nearest;
}

/// Calls visit(n, value) for each value = start + n * step, n an integer, with |value| <= limit.
/// A step of 0 is that of an open axis, where n is 0.
template <typename Visit>
void for_each_within(double start, double step, double limit, Visit visit)
{
  if (step == 0) {
    if (std::abs(start) <= limit) visit(0L, start);
    return;
  }
  const long first = std::lround(std::ceil((-limit - start) / step));
  const long last = std::lround(std::floor((limit - start) / step));
  for (long n = first; n <= last; ++n) visit(n, start + static_cast<double>(n) * step);
}

inline double other_leg(double hypotenuse, double leg)
{
  return std::sqrt(std::max(0.0, square(hypotenuse) - square(leg)));
}

/// The field at `offset` from a point and its images within `reach`, where law(r2) is a
/// RadialValue.
template <typename RadialLaw>
Field field_of_images_within(double reach, const Cell &cell, const Vec3 &offset,
                             const RadialLaw &law)
{
  Field field;
  for_each_within(offset[2], cell.lz, reach, [&](long layer, double z) {
    const double radius = other_leg(reach, z);
    const Vec3 shift = cell.translation({0, 0, static_cast<double>(layer)});
    for_each_within(offset[1] + shift[1], cell.ly, radius, [&](long row, double y) {
      const double x_start = offset[0] + shift[0] + static_cast<double>(row) * cell.xy;
      for_each_within(x_start, cell.lx, other_leg(radius, y), [&](long /*column*/, double x) {
        const auto [value, slope] = law(x * x + y * y + z * z);
        field.add(1, {{-slope * x, -slope * y, -slope * z}, value});
      });
    });
  });
  return field;
}

}  // namespace sog2d
