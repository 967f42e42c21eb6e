#pragma once

#include <vector>

#include "splitting/splitting.h"

namespace sog2d {

/// Integrals of the squared Fourier transform K(k) of a sum of Gaussians, over d^3k / (2 pi)^3.
class PowerSpectrum {
 public:
  explicit PowerSpectrum(Span<const Gaussian> gaussians);

  /// The squared force, integrated over space, that is carried by wave numbers above `k`.
  [[nodiscard]] double force_beyond(double k) const { return at(force_beyond_, k); }

  /// K^2 and k^2 K^2, integrated over the plane of waves with a given component along one axis.
  [[nodiscard]] double potential_in_plane(double k) const { return at(potential_in_plane_, k); }
  [[nodiscard]] double force_in_plane(double k) const { return at(force_in_plane_, k); }

  /// The smallest k for which force_beyond(k) is at most `allowed`.
  [[nodiscard]] double band_for(double allowed) const;

 private:
  [[nodiscard]] double at(const std::vector<double> &logarithms, double k) const;

  double step_;
  std::vector<double> force_beyond_;
  std::vector<double> potential_in_plane_;
  std::vector<double> force_in_plane_;
};

}  // namespace sog2d
