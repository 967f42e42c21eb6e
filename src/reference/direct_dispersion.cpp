// Ewald's method with so smooth a far field that it needs no wave but the mean over the plane.

#include "reference/direct_dispersion.h"

#include <cmath>

#include "reference/lattice.h"
#include "splitting/law.h"

namespace sog2d {
namespace {

/// The integral of s^power exp(-x s) over 0 < s < 1.
double moment(int power, double x)
{
  double sum = 0;
  if (x < 2) {
    double term = 1;
    for (int n = 0; n < 24; term *= -x / ++n) sum += term / (power + n + 1);
    return sum;
  }
  sum = -std::expm1(-x) / x;
  for (int n = 1; n <= power; ++n) sum = (n * sum - std::exp(-x)) / x;
  return sum;
}

}  // namespace

Field direct_dispersion(const Cell &cell, const Vec3 &offset, double closest)
{
  const double g = 0.6 / std::max(cell.edges()[0], cell.edges()[1]);
  const double g2 = square(g);
  Field field = field_of_images_within(5.3 / g, cell, nearest_cell(cell, offset), [&](double r2) {
    const double x = g2 * r2;
    if (r2 <= square(closest))
      return RadialValue{-g2 * g2 * g2 / 2 * moment(2, x), square(g2 * g2) * moment(3, x)};
    const double damped = std::exp(-x) / (r2 * r2 * r2), series = 1 + x + x * x / 2;
    return RadialValue{damped * series, -damped * (6 * series + x * x * x) / r2};
  });
  const double x = g2 * square(offset[2]);
  field.add(PI * square(g2) / cell.area(),
            {{0, 0, g2 * offset[2] * moment(2, x)}, moment(1, x) / 2});
  return field;
}

}  // namespace sog2d
