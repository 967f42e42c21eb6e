#include "arrays/upright_box.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <vector>
#include "support/refusal.h"

namespace sog2d {
namespace {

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

double length_of(const Vec3 &vector)
{
  return std::hypot(vector[0], vector[1], vector[2]);
}

/// Lagrange's reduction, by each other vector and by the sum and difference of two. A basis that is
/// nearly reduced stays, so that a cell on the border, such as a hexagonal one, does not flip from
/// frame to frame.
void shorten(std::vector<Vec3> &basis)
{
  constexpr double LEEWAY = 1.1;
  bool has_changed = true;
  const auto reduce = [&](const Vec3 &by, Vec3 &vector) {
    const double periods = dot(vector, by) / dot(by, by);
    if (std::abs(periods) <= 0.5 * LEEWAY) return;
    vector = minus(vector, scaled(by, std::round(periods))), has_changed = true;
  };
  const std::size_t count = basis.size();
  while (std::exchange(has_changed, false))
    for (std::size_t n = count; n-- > 0;) {
      const Vec3 &next = basis[(n + 1) % count], &last = basis[(n + 2) % count];
      if (count > 1) reduce(next, basis[n]);
      if (count < 3) continue;
      for (const double sign : {0, 1, -1}) reduce(minus(last, scaled(next, sign)), basis[n]);
    }
}

void check(const std::vector<Vec3> &periodic)
{
  double most = 1;  // that they could span
  for (const Vec3 &vector : periodic) {
    const double length = length_of(vector);
    if (length != 0 && !USABLE_LENGTHS.contains(length))
      throw Refusal(text("a vector of the cell has the length ", length,
                         "; use units in which it is from ", USABLE_LENGTHS.low, " to ",
                         USABLE_LENGTHS.high));
    most *= length;
  }
  if (periodic.size() == 1 && most == 0)
    throw Refusal("the cell is flat: its periodic vector has no length");
  if (periodic.size() == 2 && !(length_of(cross(periodic[0], periodic[1])) > 1e-12 * most))
    throw Refusal("the cell is flat: its two periodic vectors span no area");
  if (periodic.size() == 3 &&
      !(std::abs(dot(cross(periodic[0], periodic[1]), periodic[2])) > 1e-12 * most))
    throw Refusal("the cell is flat: its three periodic vectors span no volume");
}

/// The way of a slab's open vector, or without one that of the nearest Cartesian axis.
Vec3 upwards(const Vec3 &normal, const Vec3 &open)
{
  double up = dot(normal, open);
  if (std::abs(up) < 1e-12 * length_of(open))
    throw Refusal("the cell is flat: its open vector lies in the plane of the other two");
  if (up == 0)
    up = *std::max_element(normal.begin(), normal.end(),
                           [](double x, double y) { return std::abs(x) < std::abs(y); });
  return scaled(normal, up > 0 ? 1 : -1);
}

/// The Cartesian axis that is furthest from a direction.
Vec3 across(const Vec3 &direction)
{
  Vec3 axis{};
  axis[std::min_element(direction.begin(), direction.end(),
                        [](double x, double y) { return std::abs(x) < std::abs(y); }) -
       direction.begin()] = 1;
  return axis;
}

}  // namespace

UprightBox::UprightBox(const Box &given) : axes_{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}
{
  std::vector<Vec3> periodic;
  Vec3 open{};
  for (int n = 0; n < 3; ++n) {
    const Vec3 &vector = given.vectors[n];
    if (!std::isfinite(vector[0] + vector[1] + vector[2])) throw Refusal("the cell is not finite");
    (given.periodic[n] ? periodic.emplace_back() : open) = vector;
  }
  if (periodic.empty()) return;
  check(periodic);
  shorten(periodic);

  const std::size_t periods = periodic.size();
  const Vec3 along_x = unit(periodic[0]);
  const Vec3 normal = unit(cross(periodic[0], periods > 1 ? periodic[1] : across(along_x)));
  axes_ = {along_x, cross(normal, along_x),
           periods > 1 ? upwards(normal, periods > 2 ? periodic[2] : open) : normal};
  periodic.resize(3);
  const Vec3 b = upright(periodic[1].data()), c = upright(periodic[2].data());
  cell_ = {dot(periodic[0], along_x), b[1], b[0], c[2], c[0], c[1]};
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
  double along_periods2 = 0;
  for (int axis = 0; axis < cell.periods(); ++axis) along_periods2 += square(vector[axis]);
  if (along_periods2 < square(cell.narrowest() / 2)) return vector;
  const Vec3 start = centred(cell, vector);
  Vec3 shortest = start;
  const int layers = cell.is_open(2) ? 0 : 1;
  for (int m = -layers; m <= layers; ++m)
    for (const double j : {-1, 0, 1})
      for (const double i : {-1, 0, 1})
        if (const Vec3 image = minus(start, cell.translation({i, j, 1.0 * m}));
            dot(image, image) < dot(shortest, shortest))
          shortest = image;
  return shortest;
}

}  // namespace sog2d
