#pragma once

// The plain values that every stage shares. The core's Coulomb constant is 1.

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

/// The electric field and the potential at a point.
struct Field {
  Vec3 e{};
  double potential = 0;
};

}  // namespace sog2d
