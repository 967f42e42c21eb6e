#pragma once

// Walks over the periodic images of a point.

#include <algorithm>
#include <cmath>

#include "support/geometry.h"

namespace sog2d {

/// The same point in the cell that is centred on the origin. Wrapping first keeps the phases
/// of a distant offset accurate.
inline Vec3 nearest_cell(const Cell &cell, const Vec3 &offset)
{
  const double y = std::remainder(offset[1], cell.ly);
  const double rows = std::round((offset[1] - y) / cell.ly);
  return {std::remainder(std::fma(-rows, cell.xy, offset[0]), cell.lx), y, offset[2]};
}

/// Calls visit(n, value) for each value = start + n * step, n an integer, with |value| <= limit.
template <typename Visit>
void for_each_within(double start, double step, double limit, Visit visit)
{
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
  const double z = offset[2];
  if (std::abs(z) >= reach) return field;
  const double radius = other_leg(reach, z);
  for_each_within(offset[1], cell.ly, radius, [&](long row, double y) {
    const double x_start = offset[0] + static_cast<double>(row) * cell.xy;
    for_each_within(x_start, cell.lx, other_leg(radius, y), [&](long /*column*/, double x) {
      const auto [value, slope] = law(x * x + y * y + z * z);
      field.add(1, {{-slope * x, -slope * y, -slope * z}, value});
    });
  });
  return field;
}

}  // namespace sog2d
