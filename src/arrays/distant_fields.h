#pragma once

#include "arrays/problem.h"

namespace sog2d {

/// Far above or below the charges only their mean over the plane is felt, and no mesh need reach.
class DistantFields {
 public:
  explicit DistantFields(const Problem &problem);

  [[nodiscard]] bool reaches(const Vec3 &point) const { return !near_.contains(point[2]); }
  [[nodiscard]] Field at(const Vec3 &point) const;
  /// About the origin of the walls.
  [[nodiscard]] const Multipoles &multipoles() const { return multipoles_; }

 private:
  const Problem &problem_;
  Interval near_ = Interval::nothing();
  double origin_;
  Multipoles multipoles_;
};

}  // namespace sog2d
