#pragma once

// In the plane, the far field is diagonal in Fourier space. This is what its parts share.

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "mesh/fft.h"
#include "splitting/splitting.h"
#include "support/geometry.h"
#include "support/precision.h"

namespace sog2d {

/// The xx, yy and xy components of a tensor.
using InPlane = std::array<double, 3>;

/// One wave in the plane.
struct Wave {
  double kx;
  double ky;
  double scale;  ///< on the kernel: 1 / area, over the window's squared spectrum if there is one
  double count;  ///< 2 where it stands for its opposite too

  [[nodiscard]] double k2() const { return kx * kx + ky * ky; }

  /// How k^2 falls under each component of strain.
  [[nodiscard]] InPlane strain_rates() const { return {2 * kx * kx, 2 * ky * ky, 2 * kx * ky}; }
};

/// What one pass of a solver computes. The strain terms are the part of the in-plane virial that
/// comes from the change of the wave vectors.
struct Pass {
  /// Replaces the kernel by its strain term for this component of InPlane.
  std::optional<int> strain_kernel;
  /// If set, receives this rank's share of the total strain terms.
  InPlane *strain_sums = nullptr;
  /// If set, marks the sites whose fields are needed.
  const std::vector<bool> *only_at = nullptr;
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
  Vec3 height_times_force{};  ///< with heights from the middle of the plan
  InPlane strain{};
  double stretch = 0;

  void add(double factor, const FieldTotals &more)
  {
    twice_energy += factor * more.twice_energy, stretch += factor * more.stretch;
    for (int c = 0; c < 3; ++c) {
      force[c] += factor * more.force[c], strain[c] += factor * more.strain[c];
      height_times_force[c] += factor * more.height_times_force[c];
    }
  }
};

/// Adds one wave's strain terms, given its energy's derivative with respect to k^2.
inline void add_strain_terms(const Wave &wave, double energy_slope, InPlane &sums)
{
  const InPlane rates = wave.strain_rates();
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

/// A kernel in z for each wave. Gaussians are separable, so it is a sum over Gaussians of their
/// spectrum in the plane times a fixed row of numbers that stands for their profile in z.
class WaveKernels {
 public:
  explicit WaveKernels(std::size_t row_length) : length_(row_length), scratch_(row_length) {}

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
  std::vector<Gaussian> gaussians_;
  std::vector<double> rows_;
  std::vector<double> zero_wave_;
  std::vector<double> table_;
  std::vector<double> scratch_;
};

/// Whether a Gaussian's spectrum is below rounding at this wave number.
inline bool is_negligible(const Gaussian &gaussian, double k2)
{
  return square(gaussian.width) * k2 / 4 > 38;
}

/// A kernel stays right until the cell's edges have grown by this factor.
constexpr double MOST_CELL_GROWTH = 2;

inline bool has_only_zero_wave(const Gaussian &gaussian, const Cell &cell)
{
  const double longest_period = MOST_CELL_GROWTH * std::max(cell.edges()[0], cell.edges()[1]);
  return is_negligible(gaussian, square(2 * PI / longest_period));
}

}  // namespace sog2d
