#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "support/geometry.h"

namespace sog2d {

/// The solver takes a host's periodic axes first, so that every slab is open in its z, and every
/// wire runs along its x.
struct AxisOrder {
  std::array<int, 3> of_host{0, 1, 2};  ///< for each of the solver's axes

  static AxisOrder periodic_first(const std::array<bool, 3> &periodic);

  template <typename T>
  [[nodiscard]] std::array<T, 3> to_solver(const std::array<T, 3> &values) const
  {
    return {values[of_host[0]], values[of_host[1]], values[of_host[2]]};
  }
  template <typename T>
  [[nodiscard]] std::array<T, 3> to_host(const std::array<T, 3> &values) const
  {
    std::array<T, 3> turned{};
    for (int axis = 0; axis < 3; ++axis) turned[of_host[axis]] = values[axis];
    return turned;
  }
  [[nodiscard]] Virial to_host(const Virial &virial) const;
  /// What the host calls one of the solver's axes.
  [[nodiscard]] char name_of(int axis) const { return "xyz"[of_host[axis]]; }
  [[nodiscard]] bool is_that_of_host() const { return of_host == AxisOrder().of_host; }
};

/// The periods of a system, in the solver's axes: (lx, 0, 0), (xy, ly, 0) and (xz, yz, lz). A bulk
/// has all three, a slab the first two, a wire the first and a cluster none. The others are zero.
struct Cell {
  double lx = 0;
  double ly = 0;
  double xy = 0;
  double lz = 0;
  double xz = 0;
  double yz = 0;
  AxisOrder axes{};
  double zero_radius = 1;  ///< the distance at which a charged line has no potential

  [[nodiscard]] int periods() const { return lz > 0 ? 3 : ly > 0 ? 2 : lx > 0 ? 1 : 0; }
  [[nodiscard]] bool is_open(int axis) const { return axis >= periods(); }
  [[nodiscard]] bool is_slab() const { return periods() == 2; }
  [[nodiscard]] bool is_cluster() const { return periods() == 0; }
  /// Whether the same axes of the host are periodic.
  [[nodiscard]] bool is_bounded_like(const Cell &other) const
  {
    return periods() == other.periods() && axes.of_host == other.axes.of_host;
  }

  [[nodiscard]] Vec3 lengths() const { return {lx, ly, lz}; }
  /// The lengths of the vectors.
  [[nodiscard]] Vec3 edges() const
  {
    return {lx, std::hypot(xy, ly), std::sqrt(xz * xz + yz * yz + lz * lz)};
  }
  [[nodiscard]] double longest_edge() const;
  /// No image of a point is closer to it than this, which is huge in a cluster.
  [[nodiscard]] double narrowest() const;
  [[nodiscard]] double area() const { return lx * ly; }
  /// The volume, the area or the length, and 1 for a cluster.
  [[nodiscard]] double measure() const
  {
    return (lx > 0 ? lx : 1) * (ly > 0 ? ly : 1) * (lz > 0 ? lz : 1);
  }
  /// The largest ratio of a vector's length to the distance between the faces that it joins.
  [[nodiscard]] double skew() const;

  /// So many of each of the vectors.
  [[nodiscard]] Vec3 translation(const Vec3 &counts) const
  {
    return {counts[0] * lx + counts[1] * xy + counts[2] * xz, counts[1] * ly + counts[2] * yz,
            counts[2] * lz};
  }
  /// The inverse of that, with 0 along open axes.
  [[nodiscard]] Vec3 fractions(const Vec3 &vector) const
  {
    const double w = lz > 0 ? vector[2] / lz : 0;
    const double v = ly > 0 ? (vector[1] - w * yz) / ly : 0;
    return {lx > 0 ? (vector[0] - v * xy - w * xz) / lx : 0, v, w};
  }
  /// The gradient of one of those fractions.
  [[nodiscard]] Vec3 reciprocal(int axis) const
  {
    return {fractions({1, 0, 0})[axis], fractions({0, 1, 0})[axis], fractions({0, 0, 1})[axis]};
  }
  /// One over the distance between each two opposite faces, and 0 along open axes.
  [[nodiscard]] Vec3 fractions_per_length() const;

  /// The wave with i, j and m periods along the vectors. It is constant along open axes.
  [[nodiscard]] Vec3 wave_vector(int i, int j, int m = 0) const
  {
    const double kx = lx > 0 ? 2 * PI * i / lx : 0;
    const double ky = ly > 0 ? (2 * PI * j - kx * xy) / ly : 0;
    return {kx, ky, lz > 0 ? (2 * PI * m - kx * xz - ky * yz) / lz : 0};
  }

  /// What becomes of a vector if this cell is strained into another.
  [[nodiscard]] Vec3 strained_to(const Cell &other, const Vec3 &vector) const
  {
    Vec3 strained = other.translation(fractions(vector));
    for (int axis = periods(); axis < 3; ++axis) strained[axis] = vector[axis];
    return strained;
  }

  /// About the distance between so many points, if they filled the cell and these `spans` along its
  /// open axes evenly.
  [[nodiscard]] double even_spacing(double count, Vec3 spans) const;

  bool operator==(const Cell &other) const
  {
    return lx == other.lx && ly == other.ly && lz == other.lz && xy == other.xy && xz == other.xz &&
           yz == other.yz && axes.of_host == other.axes.of_host;
  }
  bool operator!=(const Cell &other) const { return !(*this == other); }
};

}  // namespace sog2d
