#include "arrays/upright_box.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/refusal.h"

namespace sog2d {
namespace {

// The search for pairs squares distances in single precision.
constexpr Interval USABLE_LENGTHS{1e-14, 1e14};

Vec3 cross(const Vec3 &a, const Vec3 &b)
{
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

Vec3 scaled(Vec3 vector, double factor)
{
  for (double &component : vector) component *= factor;
  return vector;
}

Vec3 unit(const Vec3 &vector)
{
  return scaled(vector, 1 / std::sqrt(dot(vector, vector)));
}

/// Lagrange's reduction. A basis that is nearly reduced stays, so that a cell on the border, such
/// as a hexagonal one, does not flip from frame to frame.
void shorten(Vec3 &a, Vec3 &b)
{
  constexpr double LEEWAY = 1.1;
  const auto reduce = [](const Vec3 &by, Vec3 &vector) {
    const double periods = dot(vector, by) / dot(by, by);
    if (std::abs(periods) <= 0.5 * LEEWAY) return false;
    for (int c = 0; c < 3; ++c) vector[c] -= std::round(periods) * by[c];
    return true;
  };
  while (reduce(a, b) || reduce(b, a)) {
  }
}

}  // namespace

UprightBox::UprightBox(const Box &given)
{
  if (std::count(given.periodic.begin(), given.periodic.end(), true) != 2)
    throw Refusal(
        "sog2d solves slabs: the cell must be periodic along exactly two of its vectors, as with "
        "pbc = (True, True, False)");
  for (const Vec3 &vector : given.vectors)
    if (!std::isfinite(vector[0] + vector[1] + vector[2])) throw Refusal("the cell is not finite");
  const auto open =
      std::find(given.periodic.begin(), given.periodic.end(), false) - given.periodic.begin();
  Vec3 a = given.vectors[open == 0 ? 1 : 0], b = given.vectors[open == 2 ? 1 : 2];
  const std::array<double, 2> lengths{std::hypot(a[0], a[1], a[2]), std::hypot(b[0], b[1], b[2])};
  for (const double length : lengths)
    if (length != 0 && !USABLE_LENGTHS.contains(length))
      throw Refusal(text("a vector of the cell has the length ", length,
                         "; use units in which it is from ", USABLE_LENGTHS.low, " to ",
                         USABLE_LENGTHS.high));
  Vec3 normal = cross(a, b);
  if (!(std::sqrt(dot(normal, normal)) > 1e-12 * lengths[0] * lengths[1]))
    throw Refusal("the cell is flat: its two periodic vectors span no area");

  // Up is the way of the open vector, or without one that of the nearest Cartesian axis.
  double up = dot(normal, given.vectors[open]);
  if (const double length =
          std::hypot(given.vectors[open][0], given.vectors[open][1], given.vectors[open][2]);
      std::abs(up) < 1e-12 * length * lengths[0] * lengths[1])
    throw Refusal("the cell is flat: its open vector lies in the plane of the other two");
  if (up == 0)
    up = *std::max_element(normal.begin(), normal.end(),
                           [](double x, double y) { return std::abs(x) < std::abs(y); });
  shorten(a, b);
  normal = unit(cross(a, b));
  const Vec3 along_x = unit(a), along_y = cross(normal, along_x);
  axes_ = {along_x, along_y, scaled(normal, up > 0 ? 1 : -1)};
  cell_ = {dot(a, along_x), dot(b, along_y), dot(b, along_x)};
}

Vec3 UprightBox::upright(const double *vector) const
{
  const Vec3 given{vector[0], vector[1], vector[2]};
  return {dot(axes_[0], given), dot(axes_[1], given), dot(axes_[2], given)};
}

void UprightBox::turn_back(const Vec3 &vector, double *to) const
{
  for (int c = 0; c < 3; ++c)
    to[c] = vector[0] * axes_[0][c] + vector[1] * axes_[1][c] + vector[2] * axes_[2][c];
}

std::array<Vec3, 3> UprightBox::turned_back(const Virial &virial) const
{
  const auto [xx, yy, zz, xy, xz, yz] = virial;
  std::array<Vec3, 3> rows{}, tensor{};
  turn_back({xx, xy, xz}, rows[0].data());
  turn_back({xy, yy, yz}, rows[1].data());
  turn_back({xz, yz, zz}, rows[2].data());
  for (int a = 0; a < 3; ++a) turn_back({rows[0][a], rows[1][a], rows[2][a]}, tensor[a].data());
  for (int a = 0; a < 3; ++a)
    for (int b = 0; b < a; ++b) tensor[a][b] = tensor[b][a];  // to the last bit
  return tensor;
}

Vec3 shortest_image(const Cell &cell, const Vec3 &vector)
{
  if (square(vector[0]) + square(vector[1]) < square(std::min(cell.lx, cell.ly) / 2)) return vector;
  const auto [along_x, along_y] = fractions_of(cell, vector);
  const Vec3 centred = shifted(cell, vector, -std::round(along_x), -std::round(along_y));
  Vec3 shortest = centred;
  for (const double i : {-1, 0, 1})
    for (const double j : {-1, 0, 1})
      if (const Vec3 image = shifted(cell, centred, i, j);
          dot(image, image) < dot(shortest, shortest))
        shortest = image;
  return shortest;
}

}  // namespace sog2d
