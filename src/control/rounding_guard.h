#pragma once

#include <cstddef>

#include "support/span.h"

namespace sog2d {

/// Decides whether single precision is good enough, from the forces in both precisions.
class RoundingGuard {
 public:
  /// Errors add in squares, so rounding within this share of the request adds a hundredth to it.
  static constexpr double SHARE_OF_REQUEST = 0.15;

  /// Whether the last measurement is too old, or was made on much weaker forces.
  [[nodiscard]] bool is_due() const { return steps_left_ <= 0; }
  void expire() { steps_left_ = 0; }

  /// Takes the same forces in the two precisions, and the number of sites that share them.
  void measure(Span<const double> in_single, Span<const double> in_double, std::size_t sites);

  /// Counts a step, and looks at its forces, with which rounding grows.
  void note_step(Span<const double> forces);

  [[nodiscard]] bool allows_single(double request) const
  {
    return error_ <= SHARE_OF_REQUEST * request;
  }
  /// The RMS error of a site's force.
  [[nodiscard]] double error() const { return error_; }

 private:
  int steps_left_ = 0;
  double error_ = 0;
  double force2_ = 0;  // summed over the sites, in the first step after the measurement
};

}  // namespace sog2d
