#pragma once

// In x and y, the far field is diagonal in Fourier space. This is what its parts share.

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "far/axis_factor.h"
#include "mesh/fft.h"
#include "splitting/splitting.h"
#include "support/cell.h"
#include "support/precision.h"

namespace sog2d {

/// One wave in x and y, which is a column of a mesh.
struct Wave {
  double kx;  ///< these two are 0 along open axes
  double ky;
  /// On the kernel: one over each period in x and y, and over the window's squared spectrum there.
  double scale;
  double count;                 ///< 2 where it stands for its opposite too
  double kz = 0;                ///< in a bulk, with no period along the third vector
  std::array<int, 2> cycles{};  ///< in the length of each transform

  [[nodiscard]] double k2() const { return kx * kx + ky * ky; }
  /// How that falls under each component of strain.
  [[nodiscard]] Virial strain_rates() const { return {2 * kx * kx, 2 * ky * ky, 0, 2 * kx * ky}; }
};

/// What one pass of a solver computes. The strain terms are the part of the virial that
/// comes from the change of the wave vectors.
struct Pass {
  /// Replaces the kernel by its strain term for this component of a Virial.
  std::optional<int> strain_kernel;
  /// If set, receives this rank's share of the total strain terms.
  Virial *strain_sums = nullptr;
  /// If set, marks the sites whose fields are needed.
  const Marks *only_at = nullptr;
  Precision precision = Precision::DOUBLE;
  bool keeps_density = false;  ///< see KeptDensity
  /// Takes the stretched kernel of the KernelOptions.
  bool is_stretched = false;
  /// If set, receives this rank's share of the energy under that kernel.
  double *stretch_sum = nullptr;
};

/// Sums over the sites, or the waves, from which the energy and the virial follow.
struct FieldTotals {
  double twice_energy = 0;
  Vec3 force{};
  /// Of position along the column's axis, from the middle of the plan, times force along the row's.
  Virial moment{};
  Virial strain{};
  double stretch = 0;

  void add(double factor, const FieldTotals &more)
  {
    twice_energy += factor * more.twice_energy, stretch += factor * more.stretch;
    for (int c = 0; c < 3; ++c) force[c] += factor * more.force[c];
    for (int c = 0; c < 6; ++c)
      moment[c] += factor * more.moment[c], strain[c] += factor * more.strain[c];
  }
};

/// Adds one wave's strain terms, given its energy's derivative with respect to k^2.
inline void add_strain_terms(const Wave &wave, double energy_slope, Virial &sums)
{
  const Virial rates = wave.strain_rates();
  for (std::size_t c = 0; c < sums.size(); ++c) sums[c] += wave.count * rates[c] * energy_slope;
}

/// Of one wave's charges in their own potential.
inline double energy_of(Span<const Complex> charge, const Complex *potential)
{
  double twice = 0;
  for (std::size_t i = 0; i < charge.size(); ++i)
    twice += charge[i].real() * potential[i].real() + charge[i].imag() * potential[i].imag();
  return twice / 2;
}

/// Those of x and y that are open: none, y, or both.
using OpenAxes = std::array<std::optional<PaddedAxis>, 2>;

/// A kernel in z for each wave. Gaussians are separable, so it is a sum over Gaussians of their
/// spectrum in x and y times a fixed row of numbers that stands for their profile in z.
class WaveKernels {
 public:
  explicit WaveKernels(std::size_t row_length, const OpenAxes &open_axes = {})
      : length_(row_length), open_axes_(open_axes), scratch_(row_length)
  {
  }

  /// Adds a Gaussian, in the order of rising width, and returns its row for the caller to fill.
  double *add(const Gaussian &gaussian);

  /// Gives the zero wave a row of its own, which includes the spectrum.
  void set_zero_wave(std::vector<double> row) { zero_wave_ = std::move(row); }

  void tabulate(Span<const Wave> waves);

  /// The kernel of waves[index] that `pass` asks for. It lasts until the next call.
  const double *kernel(Span<const Wave> waves, std::size_t index, const Pass &pass);

  /// The derivative of the kernel with respect to k^2. It lasts until the next call.
  const double *slope(const Wave &wave);

  /// All of a pass for one wave, where multiply(kernel, in, out) is a symmetric linear map.
  template <typename Multiply>
  void apply(Span<const Wave> waves, std::size_t index, const Pass &pass, Span<const Complex> in,
             Complex *out, const Multiply &multiply)
  {
    if (pass.strain_sums) {
      multiply(slope(waves[index]), in, out);
      add_strain_terms(waves[index], energy_of(in, out), *pass.strain_sums);
    }
    multiply(kernel(waves, index, pass), in, out);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(rows_, table_); }

 private:
  void combine(const Wave &wave, bool slope, double factor, double *out) const;

  std::size_t length_;
  OpenAxes open_axes_;
  std::vector<Gaussian> gaussians_;
  std::array<std::vector<std::vector<double>>, 2> open_factors_;  // of each Gaussian
  std::vector<double> rows_;
  std::vector<double> zero_wave_;
  std::vector<double> table_;
  std::vector<double> scratch_;
};

/// The exponential of minus this is below rounding.
constexpr double NEGLIGIBLE_EXPONENT = 38;

/// Whether a Gaussian's spectrum is below rounding at this wave number along periodic axes.
inline bool is_negligible(const Gaussian &gaussian, double k2)
{
  return square(gaussian.width) * k2 / 4 > NEGLIGIBLE_EXPONENT;
}

/// A kernel stays right until the cell's edges have grown by this factor.
constexpr double MOST_CELL_GROWTH = 2;

inline bool has_outgrown(const Cell &now, const Cell &planned)
{
  const Vec3 edges = now.edges(), before = planned.edges();
  for (int axis = 0; axis < 3; ++axis)
    if (edges[axis] > MOST_CELL_GROWTH * before[axis]) return true;
  return false;
}

inline bool has_only_zero_wave(const Gaussian &gaussian, const Cell &cell)
{
  const double longest_period = MOST_CELL_GROWTH * cell.longest_edge();
  return is_negligible(gaussian, square(2 * PI / longest_period));
}

}  // namespace sog2d
