#pragma once

// The plain values that every stage shares. The core's Coulomb constant is 1.

#include <algorithm>
#include <array>
#include <cmath>

namespace sog2d {

constexpr double PI = 3.14159265358979323846;
constexpr double SQRT_PI = 1.77245385090551602730;

using Vec3 = std::array<double, 3>;
using Index3 = std::array<int, 3>;

/// A symmetric tensor in LAMMPS's order: xx, yy, zz, xy, xz, yz.
using Virial = std::array<double, 6>;
/// The two axes of each of its components.
constexpr std::array<int, 6> ROW_OF{0, 1, 2, 0, 0, 1};
constexpr std::array<int, 6> COLUMN_OF{0, 1, 2, 1, 2, 2};

constexpr double square(double x)
{
  return x * x;
}

constexpr double dot(const Vec3 &a, const Vec3 &b)
{
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

constexpr Vec3 minus(const Vec3 &a, const Vec3 &b)
{
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

/// Whether two numbers are further apart than a fraction of the larger.
inline bool differs(double a, double b, double fraction)
{
  return std::abs(a - b) > fraction * std::max(std::abs(a), std::abs(b));
}

struct Interval {
  double low = 0;
  double high = 0;

  static constexpr double FAR = 1e100;
  static Interval everything() { return {-FAR, FAR}; }
  static Interval nothing() { return {FAR, -FAR}; }

  [[nodiscard]] double length() const { return high - low; }
  [[nodiscard]] double middle() const { return (low + high) / 2; }
  [[nodiscard]] bool contains(double x) const { return low <= x && x <= high; }
  [[nodiscard]] bool contains(const Interval &other) const
  {
    return low <= other.low && other.high <= high;
  }
  [[nodiscard]] Interval joined(const Interval &other) const
  {
    return {std::min(low, other.low), std::max(high, other.high)};
  }
  [[nodiscard]] Interval within(const Interval &other) const
  {
    return {std::max(low, other.low), std::min(high, other.high)};
  }
  [[nodiscard]] Interval shifted_by(double shift) const { return {low + shift, high + shift}; }
  [[nodiscard]] Interval widened(double by) const { return {low - by, high + by}; }
  [[nodiscard]] double gap_to(const Interval &other) const
  {
    return std::max({0.0, low - other.high, other.low - high});
  }
  bool operator!=(const Interval &other) const { return low != other.low || high != other.high; }
};

/// An interval along each axis.
struct Region {
  std::array<Interval, 3> sides{};

  static Region cube(const Interval &side) { return {{side, side, side}}; }
  static Region everything() { return cube(Interval::everything()); }
  static Region nothing() { return cube(Interval::nothing()); }
  static Region at(const Vec3 &p) { return {{{{p[0], p[0]}, {p[1], p[1]}, {p[2], p[2]}}}}; }

  Interval &operator[](int axis) { return sides[axis]; }
  const Interval &operator[](int axis) const { return sides[axis]; }
  [[nodiscard]] Vec3 lengths() const
  {
    return {sides[0].length(), sides[1].length(), sides[2].length()};
  }
  [[nodiscard]] Vec3 middle() const
  {
    return {sides[0].middle(), sides[1].middle(), sides[2].middle()};
  }
  [[nodiscard]] bool contains(const Region &other) const
  {
    return sides[0].contains(other[0]) && sides[1].contains(other[1]) &&
           sides[2].contains(other[2]);
  }
  [[nodiscard]] Region joined(const Region &other) const
  {
    return {{sides[0].joined(other[0]), sides[1].joined(other[1]), sides[2].joined(other[2])}};
  }
  [[nodiscard]] Region shifted_by(const Vec3 &shift) const
  {
    return {{sides[0].shifted_by(shift[0]), sides[1].shifted_by(shift[1]),
             sides[2].shifted_by(shift[2])}};
  }
  bool operator!=(const Region &other) const
  {
    return sides[0] != other[0] || sides[1] != other[1] || sides[2] != other[2];
  }
};

/// A point charge. Four doubles, so that vector code moves one with a single instruction.
struct alignas(32) Site {
  double x = 0;
  double y = 0;
  double z = 0;
  double q = 0;

  [[nodiscard]] Vec3 position() const { return {x, y, z}; }
};

/// Sums of q, q z and q^2.
struct Multipoles {
  double charge = 0;
  double dipole = 0;
  double q2 = 0;

  void add(double q, double z) { charge += q, dipole += q * z, q2 += q * q; }
};

/// The electric field and the potential at a point.
struct Field {
  Vec3 e{};
  double potential = 0;

  void add(double factor, const Field &more)
  {
    for (int c = 0; c < 3; ++c) e[c] += factor * more.e[c];
    potential += factor * more.potential;
  }
};

}  // namespace sog2d
