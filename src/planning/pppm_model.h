#pragma once

// How LAMMPS's pppm, with `diff ik`, comes to its mesh and its g_ewald.

#include "support/geometry.h"

namespace sog2d {

struct PppmModel {
  static constexpr int HIGHEST_ORDER = 7;

  Vec3 lengths;     ///< of the mesh, with a slab's vacuum
  double volume;    ///< of the box
  double coupling;  ///< as coupling_of() gives it, in the units of the accuracy
  double cutoff;
  int order;

  /// Along each axis, the fewest with which it expects to meet the accuracy.
  [[nodiscard]] Vec3 points_for(double accuracy, double g_ewald) const;
  /// With which it expects the same error of the mesh and of the cutoff.
  [[nodiscard]] double balanced_g_ewald(const Vec3 &spacings, double first_guess) const;

 private:
  [[nodiscard]] double error_along(int axis, double spacing, double g_ewald) const;
};

/// The next number with no prime factor above 5.
double rounded_up_for_pppm(double points);

}  // namespace sog2d
