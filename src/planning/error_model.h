#pragma once

// Predicts the RMS force error of a plan, taking the charges to be uncorrelated. Each part then
// adds a variance: the mean squared charge, times the density of squared charge, times the integral
// of the squared error in the force between two unit charges.

#include <cstddef>
#include <map>

#include "far/plan.h"
#include "planning/conditions.h"
#include "planning/spectrum.h"

namespace sog2d {

struct Variances {
  double splitting = 0;
  double table = 0;
  double band = 0;  ///< the waves left out
  double window = 0;
  double padding = 0;
  double chebyshev = 0;

  [[nodiscard]] double total() const
  {
    return splitting + table + band + window + padding + chebyshev;
  }
};

/// Turns a Residual into a variance.
ResidualPrice splitting_price(const Conditions &conditions);

class ErrorModel {
 public:
  /// Both arguments must outlive the model. The conditions may change.
  ErrorModel(const Splitting &splitting, const Conditions &conditions);

  /// For a plan with this model's splitting.
  Variances predict(const Plan &plan);

  /// Of the Gaussians from `first` on.
  const PowerSpectrum &spectrum(std::size_t first);

  /// The variances that one unit of each kind of squared error causes.
  [[nodiscard]] double mesh_price() const;
  [[nodiscard]] double table_price() const;

  /// With `gap` between the slab and its nearest image.
  [[nodiscard]] double padding(std::size_t mid_range_gaussians, double gap) const;
  [[nodiscard]] double chebyshev(const Plan &plan) const;

 private:
  void add_mesh(const LateralMesh &mesh, double z_spacing, const PowerSpectrum &power,
                Variances &sum) const;
  [[nodiscard]] double sources_within(double width) const;

  const Splitting &splitting_;
  const Conditions &conditions_;
  double error_volume_;
  std::map<std::size_t, PowerSpectrum> spectra_;
};

}  // namespace sog2d
