#include "support/cell.h"

#include <functional>

namespace sog2d {

AxisOrder AxisOrder::periodic_first(const std::array<bool, 3> &periodic)
{
  AxisOrder order;
  int place = 0;
  for (const bool kind : {true, false})
    for (int axis = 0; axis < 3; ++axis)
      if (periodic[axis] == kind) order.of_host[place++] = axis;
  return order;
}

Virial AxisOrder::to_host(const Virial &virial) const
{
  Virial turned{};
  for (int c = 0; c < 6; ++c) {
    const int a = of_host[ROW_OF[c]], b = of_host[COLUMN_OF[c]];
    turned[a == b ? a : 2 + a + b] = virial[c];
  }
  return turned;
}

double Cell::longest_edge() const
{
  const Vec3 all = edges();
  return std::max({all[0], all[1], all[2]});
}

double Cell::narrowest() const
{
  double least = Interval::FAR;
  for (int axis = 0; axis < periods(); ++axis) least = std::min(least, lengths()[axis]);
  return least;
}

Vec3 Cell::fractions_per_length() const
{
  Vec3 rates{};
  for (int axis = 0; axis < periods(); ++axis) {
    const Vec3 gradient = reciprocal(axis);
    rates[axis] = std::sqrt(dot(gradient, gradient));
  }
  return rates;
}

double Cell::skew() const
{
  const Vec3 all = edges(), rates = fractions_per_length();
  return std::max({1.0, all[0] * rates[0], all[1] * rates[1], all[2] * rates[2]});
}

// An open axis counts only where the points are many layers deep.
double Cell::even_spacing(double count, Vec3 spans) const
{
  std::sort(spans.begin() + periods(), spans.end(), std::greater<>());
  double room = measure() / count;
  double spacing = is_cluster() ? 0 : std::pow(room, 1.0 / periods());
  for (int axis = periods(); axis < 3; ++axis)
    spacing = std::max(spacing, std::pow(room *= spans[axis], 1.0 / (axis + 1)));
  return spacing;
}

}  // namespace sog2d
