#pragma once

#include <array>

#include "support/box.h"

namespace sog2d {

/// The search for pairs squares distances in single precision.
constexpr Interval USABLE_LENGTHS{1e-14, 1e14};

/// A box in any orientation, turned so that a solver can take it. Its periodic vectors are
/// replaced by the shortest of the same lattice.
class UprightBox {
 public:
  /// Throws a Refusal for a box that is flat.
  explicit UprightBox(const Box &given);

  [[nodiscard]] const Cell &cell() const { return cell_; }

  [[nodiscard]] Vec3 upright(const double *vector) const;
  void turn_back(const Vec3 &vector, double *to) const;
  [[nodiscard]] std::array<Vec3, 3> turned_back(const Virial &virial) const;

 private:
  std::array<Vec3, 3>
      axes_{};  // of the upright frame; a slab's last points the way of its open vector
  Cell cell_;
};

/// By whole periods, to within half of one along each.
inline Vec3 centred(const Cell &cell, const Vec3 &vector)
{
  Vec3 periods = cell.fractions(vector);
  for (double &count : periods) count = std::rint(count);
  return minus(vector, cell.translation(periods));
}

/// The shortest image of a vector, in the cell of an UprightBox.
Vec3 shortest_image(const Cell &cell, const Vec3 &vector);

}  // namespace sog2d
