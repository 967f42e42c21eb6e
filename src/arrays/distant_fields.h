#pragma once

#include "arrays/problem.h"

namespace sog2d {

/// Far from a slab or a wire only its mean along the periodic axes is felt, and no mesh need reach.
class DistantFields {
 public:
  explicit DistantFields(const Problem &problem);

  [[nodiscard]] bool reaches(const Vec3 &point) const { return !near_.contains(Region::at(point)); }
  [[nodiscard]] Field at(const Vec3 &point) const;
  /// About the origin of the walls.
  [[nodiscard]] const Multipoles &multipoles() const { return multipoles_; }

 private:
  [[nodiscard]] Field of_wire_at(const Vec3 &point) const;

  const Problem &problem_;
  Region near_ = Region::nothing();
  double origin_;
  Multipoles multipoles_;
};

}  // namespace sog2d
