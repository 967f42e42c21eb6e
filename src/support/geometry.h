#pragma once

// The plain values that every stage shares. The core's Coulomb constant is 1.

#include <algorithm>
#include <array>
#include <cmath>

namespace sog2d {

constexpr double PI = 3.14159265358979323846;
constexpr double SQRT_PI = 1.77245385090551602730;

using Vec3 = std::array<double, 3>;

/// A symmetric tensor in LAMMPS's order: xx, yy, zz, xy, xz, yz.
using Virial = std::array<double, 6>;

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
  bool operator!=(const Interval &other) const { return low != other.low || high != other.high; }
};

/// The periodic cell, spanned by (lx, 0) and (xy, ly).
struct Cell {
  double lx = 0;
  double ly = 0;
  double xy = 0;

  [[nodiscard]] double area() const { return lx * ly; }

  /// The lengths of the two cell vectors.
  [[nodiscard]] std::array<double, 2> edges() const { return {lx, std::hypot(xy, ly)}; }

  /// The wave vector with i periods along the first cell vector and j along the second.
  [[nodiscard]] std::array<double, 2> wave_vector(int i, int j) const
  {
    const double kx = 2 * PI * i / lx;
    return {kx, (2 * PI * j - kx * xy) / ly};
  }

  /// What becomes of a vector if this cell is strained into another.
  [[nodiscard]] Vec3 strained_to(const Cell &other, const Vec3 &vector) const
  {
    const double v = vector[1] / ly;
    return {(vector[0] - v * xy) / lx * other.lx + v * other.xy, v * other.ly, vector[2]};
  }

  bool operator==(const Cell &other) const
  {
    return lx == other.lx && ly == other.ly && xy == other.xy;
  }
  bool operator!=(const Cell &other) const { return !(*this == other); }
};

/// A point charge. Four doubles, so that vector code moves one with a single instruction.
struct alignas(32) Site {
  double x = 0;
  double y = 0;
  double z = 0;
  double q = 0;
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
