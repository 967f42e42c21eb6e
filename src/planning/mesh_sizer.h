#pragma once

#include <array>

#include "far/plan.h"
#include "planning/spectrum.h"
#include "support/cell.h"

namespace sog2d {

/// Finds the coarsest meshes on which one kind and width of window keeps to an allowed error, in
/// the units of aliasing().
class MeshSizer {
 public:
  /// For a mesh with 2 or 3 `axes`.
  MeshSizer(const Cell &cell, const PowerSpectrum &power, WindowKind kind, int width, int axes,
            double allowed);

  /// The spacing if it is the same along every axis.
  [[nodiscard]] double even_spacing() const { return even_spacing_; }

  /// Whether the band limits the spacing, so that a wider window would gain nothing.
  [[nodiscard]] bool is_coarsest() const { return even_spacing_ > 0.92 * coarsest_; }

  /// Gives a mesh its band, and a window that is tuned for `spacing`.
  [[nodiscard]] LateralMesh completed(LateralMesh mesh, double spacing) const;

  /// The spacing in z that uses up the error that x and y have left.
  [[nodiscard]] double z_spacing(const LateralMesh &mesh) const;

 private:
  Cell cell_;
  const PowerSpectrum &power_;
  WindowKind kind_;
  int width_;
  double allowed_;
  double skew2_;
  double max_wave_;
  double coarsest_;
  double even_spacing_;
};

}  // namespace sog2d
