#pragma once

#include <array>
#include <vector>

#include "support/geometry.h"

namespace sog2d {

/// The doubly periodic Coulomb interaction, summed to rounding by Ewald's method. It shares
/// nothing with the fast solver, and is the yardstick of `kspace_modify verify` and of the tests.
/// The potential of a charged sheet is -2 pi |z| / A, with no constant added.
class DirectEwald {
 public:
  explicit DirectEwald(const Cell &cell);

  /// What a unit charge and all its images produce at `offset` from it. An image that is no
  /// further than `closest`, which must be under a tenth of the cell's width, is left out.
  [[nodiscard]] Field pair(const Vec3 &offset, double closest = 0) const;

  /// The potential that a unit charge feels from its own images.
  [[nodiscard]] double self_potential() const;

 private:
  [[nodiscard]] Field screened_images(const Vec3 &offset, double closest) const;
  [[nodiscard]] Field smooth_part(const Vec3 &offset) const;

  Cell cell_;
  double alpha_;
  std::vector<std::array<double, 3>> waves_;  // kx, ky and |k|, one of each opposite pair, by |k|
};

}  // namespace sog2d
