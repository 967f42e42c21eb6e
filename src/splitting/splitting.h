#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "splitting/law.h"
#include "support/geometry.h"
#include "support/span.h"

namespace sog2d {

/// weight * exp(-r^2 / width^2)
struct Gaussian {
  double weight;
  double width;

  /// The integrals over a line and a plane through the centre, and over all space.
  [[nodiscard]] double over_line() const { return SQRT_PI * weight * width; }
  [[nodiscard]] double over_plane() const { return PI * weight * square(width); }
  [[nodiscard]] double over_space() const { return SQRT_PI * width * over_plane(); }
};

/// Gaussians wider than this many cutoffs act on any system as one, and are merged.
constexpr double WIDEST_GAUSSIAN = 1e7;
/// Those of dispersion add nothing past this, and are dropped.
constexpr double WIDEST_OF_DISPERSION = 1e4;

/// The force between two unit charges that a splitting gets wrong.
struct Residual {
  double norm = 0;  ///< its square, integrated over all separations
  double peak = 0;  ///< its largest square

  /// If all lengths are multiplied by a factor.
  [[nodiscard]] Residual scaled_by(double factor, Law law) const
  {
    const double force2 = std::pow(factor, -2 * (power_of(law) + 1));
    return {norm * force2 * factor * factor * factor, peak * force2};
  }
};

/// Turns a Residual into the share of an error budget that it uses up.
struct ResidualPrice {
  double per_norm;
  double per_peak;

  [[nodiscard]] double of(const Residual &residual) const
  {
    return per_norm * residual.norm + per_peak * residual.peak;
  }
};

/// A law as a near field, which ends at the cutoff, plus a sum of Gaussians.
struct Splitting {
  std::string description;
  double cutoff = 0;
  std::vector<Gaussian> gaussians;   ///< the far field, by rising width
  std::vector<Gaussian> subtracted;  ///< what the near field takes from the law

  /// The first so many Gaussians have weights of either sign. Only their sum is smooth, so one
  /// solver must take them all.
  std::size_t cancelling = 0;

  /// The far-field potential in the plane of a sheet of unit charge density, in the convention
  /// that a sheet's whole Coulomb potential is -2 pi |z|.
  double sheet_potential = 0;

  Residual residual;
  double ewald_alpha = 0;  ///< set where the host may compute the near field by Ewald's formula
  Law law = Law::COULOMB;
};

/// Gives the smoothest splitting of its kind whose residual has a price of at most 1, or else the
/// most accurate one.
using SplittingSource = std::function<Splitting(const ResidualPrice &)>;

RadialValue sum_gaussians(Span<const Gaussian> gaussians, double r2);

/// The sum of their integrals over a plane.
double over_plane(Span<const Gaussian> gaussians);

/// In three dimensions, at the wave number k. The Gaussians must be in the order of rising width.
double fourier_transform(Span<const Gaussian> gaussians, double k);

}  // namespace sog2d
