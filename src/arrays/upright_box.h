#pragma once

#include <array>

#include "support/box.h"

namespace sog2d {

/// A slab in any orientation, turned so that a solver can take it. Its periodic vectors are
/// replaced by the two shortest of the same lattice.
class UprightBox {
 public:
  /// Throws a Refusal for a box that is no slab, or is flat.
  explicit UprightBox(const Box &given);

  [[nodiscard]] const Cell &cell() const { return cell_; }

  [[nodiscard]] Vec3 upright(const double *vector) const;
  void turn_back(const Vec3 &vector, double *to) const;
  [[nodiscard]] std::array<Vec3, 3> turned_back(const Virial &virial) const;

 private:
  std::array<Vec3, 3> axes_{};  // of the upright frame; the last points the way of the open vector
  Cell cell_;
};

/// In units of the cell's two vectors.
inline std::array<double, 2> fractions_of(const Cell &cell, const Vec3 &vector)
{
  const double along_y = vector[1] / cell.ly;
  return {(vector[0] - along_y * cell.xy) / cell.lx, along_y};
}

inline Vec3 shifted(const Cell &cell, const Vec3 &vector, double along_x, double along_y)
{
  return {vector[0] + (along_x * cell.lx + along_y * cell.xy), vector[1] + along_y * cell.ly,
          vector[2]};
}

/// The shortest image of a vector, in the cell of an UprightBox.
Vec3 shortest_image(const Cell &cell, const Vec3 &vector);

}  // namespace sog2d
