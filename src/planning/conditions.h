#pragma once

#include "planning/census.h"
#include "splitting/law.h"

namespace sog2d {

/// What the error and the cost of a plan depend on. The densities are those of squared charge
/// that the charges really see around them, whatever the size of the box.
struct Conditions {
  Census census;
  double near_density = 0;   ///< within the cutoff, where a mesh makes its errors
  double shell_density = 0;  ///< around the cutoff, where the splitting makes its own
  double areal_density = 0;  ///< seen along z
  double amplification = 1;  ///< of all errors, by walls or by the bound on a tension
  /// For dispersion, the force error that its bound on the tension is set against. Otherwise 0.
  double dispersion_request = 0;
  double neighbors = 0;  ///< of a site, within the cutoff

  [[nodiscard]] double mean_q2() const { return census.q2 / census.count; }
  /// What turns a squared error of the field into a variance.
  [[nodiscard]] double sensitivity() const { return square(amplification) * mean_q2(); }

  /// The squared charge of a lone partner, which any charge may meet at the worst distance.
  [[nodiscard]] double partner_q2() const { return census.q4 / census.q2; }

  /// About the RMS force of the pairs inside a cutoff.
  [[nodiscard]] double near_force(Law law, double cutoff) const;

  /// An estimate for the same system after it was stretched or recharged.
  [[nodiscard]] Conditions changed_to(const Census &now, double cutoff) const;
  /// With the amplification that follows from the rest.
  [[nodiscard]] Conditions amplified(double cutoff) const;
};

}  // namespace sog2d
