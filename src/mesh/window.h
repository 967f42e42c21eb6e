#pragma once

// The window spreads a charge over `width` mesh points along each axis.

#include <algorithm>
#include <cstddef>
#include <vector>

#include "support/polynomials.h"

namespace sog2d {

enum class WindowKind { KAISER_BESSEL, EXPONENTIAL_OF_SEMICIRCLE, GAUSSIAN };

constexpr int NARROWEST_WINDOW = 3;
constexpr int WIDEST_WINDOW = 24;

struct WindowShape {
  WindowKind kind = WindowKind::KAISER_BESSEL;
  int width = 0;
  double beta = 0;  ///< the window falls to about exp(-beta) at its edge
};

const char *name_of(WindowKind kind);

/// The definition, at `distance` mesh cells from the charge. The window is lowered to end at zero,
/// so that the energy is continuous, and scaled so that its weights always sum to 1, so that a
/// large constant potential exerts no force.
double exact_window(const WindowShape &shape, double distance);

/// A window as one polynomial for each point that it covers. For a charge that lies (t + 1) / 2 of
/// the way through its cell, point j is distance(j, t) cells away.
class Window {
 public:
  explicit Window(const WindowShape &shape);

  static constexpr int degree_for(int width) { return std::clamp(width, 4, 15); }

  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] int degree() const { return degree_; }
  [[nodiscard]] double distance(int j, double t) const { return j - (width_ - 1 + t) / 2; }

  /// Rows of WIDEST_WINDOW coefficients, one for each point, from the highest power of t down.
  template <typename Real>
  [[nodiscard]] const Real *coefficients() const
  {
    if constexpr (sizeof(Real) == sizeof(double))
      return coefficients_.data();
    else
      return rounded_coefficients_.data();
  }

  struct Weight {
    double value;
    double slope;  ///< with respect to the charge's position, in cells
  };
  [[nodiscard]] Weight weight(int j, double t) const;

  /// The Fourier transform at up to pi radians per cell. It is 1 at zero.
  [[nodiscard]] double spectrum(double wave) const { return 1 - spectrum_deficit(wave); }

  /// 1 - spectrum, accurate for the smallest wave numbers too.
  [[nodiscard]] double spectrum_deficit(double wave) const;

 private:
  void find_deficit_series();

  int width_;
  int degree_;
  std::vector<double> coefficients_;
  std::vector<float> rounded_coefficients_;
  std::vector<double> deficit_series_;  // in the square of the wave number
};

}  // namespace sog2d
