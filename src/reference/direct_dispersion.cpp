// Ewald's method with so smooth a far field that it needs no wave but its mean over the cell.

#include "reference/direct_dispersion.h"

#include <cmath>

#include "reference/lattice.h"
#include "splitting/law.h"

namespace sog2d {
namespace {

/// The integral of s^power exp(-x s) over 0 < s < 1, for a multiple of one half.
double moment(double power, double x)
{
  double sum = 0;
  if (x < 2) {
    double term = 1;
    for (int n = 0; n < 24; term *= -x / ++n) sum += term / (power + n + 1);
    return sum;
  }
  const int steps = static_cast<int>(std::ceil(power));
  sum = steps == power ? -std::expm1(-x) / x : std::sqrt(PI / x) * std::erf(std::sqrt(x));
  for (int left = steps - 1; left >= 0; --left) sum = ((power - left) * sum - std::exp(-x)) / x;
  return sum;
}

}  // namespace

Field direct_dispersion(const Cell &cell, const Vec3 &offset, double closest)
{
  const double g = cell.is_cluster() ? 0 : 0.6 / cell.longest_edge();
  const double g2 = square(g);
  Field field = field_of_images_within(
      g > 0 ? 5.3 / g : Interval::FAR, cell, nearest_cell(cell, offset), [&](double r2) {
        const double x = g2 * r2;
        if (r2 <= square(closest))
          return RadialValue{-g2 * g2 * g2 / 2 * moment(2, x), square(g2 * g2) * moment(3, x)};
        const double damped = std::exp(-x) / (r2 * r2 * r2), series = 1 + x + x * x / 2;
        return RadialValue{damped * series, -damped * (6 * series + x * x * x) / r2};
      });
  const int periods = cell.periods();
  Vec3 across = offset;
  std::fill_n(across.begin(), periods, 0);
  const double x = g2 * dot(across, across), power = 2 - periods / 2.0;
  const double push = g2 * moment(power + 1, x);
  field.add(std::pow(SQRT_PI, periods) * std::pow(g, 6 - periods) / cell.measure(),
            {{push * across[0], push * across[1], push * across[2]}, moment(power, x) / 2});
  return field;
}

}  // namespace sog2d
