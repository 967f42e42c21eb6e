#pragma once

#include <array>
#include <vector>

#include "support/cell.h"
#include "support/span.h"

namespace sog2d {

/// The Coulomb interaction in any cell, summed to rounding by Ewald's method. It shares nothing
/// with the fast solver but its conventions for a net charge, and is the yardstick of
/// `kspace_modify verify` and of the tests.
class DirectEwald {
 public:
  explicit DirectEwald(const Cell &cell) : DirectEwald(cell, 1) {}

  /// Adds pair() of all `sources` to the field at each place. It is far quicker in a bulk.
  static void add_fields(const Cell &cell, Span<const Site> sources, Span<const Site> places,
                         double closest, Span<Field> fields);

  /// What a unit charge and all its images produce at `offset` from it. An image that is no
  /// further than `closest`, which must be under a tenth of the cell's width, is left out.
  [[nodiscard]] Field pair(const Vec3 &offset, double closest = 0) const;

  /// The potential that a unit charge feels from its own images.
  [[nodiscard]] double self_potential() const;

 private:
  /// `sharpness` multiplies Ewald's parameter.
  DirectEwald(const Cell &cell, double sharpness);

  [[nodiscard]] Field screened_images(const Vec3 &offset, double closest) const;
  // The sum of erf(alpha r) / r over the images.
  void add_smooth_parts_in_bulk(Span<const Site> sources, Span<const Site> places,
                                Span<Field> fields) const;
  [[nodiscard]] Field smooth_part_in_slab(const Vec3 &offset) const;
  [[nodiscard]] Field smooth_part_in_wire(const Vec3 &offset) const;

  Cell cell_;
  double alpha_;
  struct Wave {
    Vec3 vector;
    double length;
    double in_bulk;  // its amplitude
  };
  std::vector<Wave> waves_;  // one of each opposite pair, by length
};

}  // namespace sog2d
