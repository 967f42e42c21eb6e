#include "far/chebyshev_kernel.h"

#include <algorithm>
#include <cmath>

namespace sog2d {
namespace {

std::size_t packed_size(int orders, int step)
{
  return (std::size_t{1} * orders * orders + step - 1) / step;
}

/// Expands functions of z and z' in T_m(z) T_n(z'). Sampling at more nodes than orders, and then
/// truncating, halves the error of interpolation.
class Expansion {
 public:
  Expansion(int orders, int step, const Interval &heights)
      : orders_(orders),
        step_(step),
        nodes_((orders + 5) / 2 * 2),
        basis_(std::size_t{1} * orders * nodes_)
  {
    for (int a = 0; a < nodes_; ++a) {
      heights_.push_back(heights.middle() +
                         heights.length() / 2 * std::cos(PI * (a + 0.5) / nodes_));
      for (int n = 0; n < orders; ++n)
        basis_[n * nodes_ + a] = (n == 0 ? 1.0 : 2.0) / nodes_ *
                                 std::cos(PI * (n * (2 * a + 1) % (4 * nodes_)) / (2 * nodes_));
    }
  }

  [[nodiscard]] std::vector<double> empty_samples() const
  {
    return std::vector<double>(std::size_t{1} * nodes_ * nodes_);
  }

  [[nodiscard]] std::vector<double> sample(const Profile &profile) const
  {
    std::vector<double> samples = empty_samples();
    const int last = nodes_ - 1;
    for (int a = 0; a < nodes_ / 2; ++a)
      for (int b = a; b <= last - a; ++b)
        samples[a * nodes_ + b] = samples[b * nodes_ + a] =
            samples[(last - a) * nodes_ + last - b] = samples[(last - b) * nodes_ + last - a] =
                profile(heights_[a] - heights_[b]);
    return samples;
  }

  void add_samples(const ImageProfile &profile, std::vector<double> &samples) const
  {
    for (int a = 0; a < nodes_; ++a)
      for (int b = a; b < nodes_; ++b)
        samples[a * nodes_ + b] = samples[b * nodes_ + a] +=
            profile.mirrored(heights_[a] + heights_[b]) +
            profile.shifted(heights_[a] - heights_[b]);
  }

  void expand(const std::vector<double> &samples, double *packed) const
  {
    std::vector<double> half(nodes_);
    for (int m = 0; m < orders_; ++m) {
      std::fill(half.begin(), half.end(), 0);
      for (int a = 0; a < nodes_; ++a)
        for (int b = 0; b < nodes_; ++b)
          half[b] += basis_[m * nodes_ + a] * samples[a * nodes_ + b];
      for (int n = m % step_; n < orders_; n += step_, ++packed) {
        *packed = 0;
        for (int b = 0; b < nodes_; ++b) *packed += basis_[n * nodes_ + b] * half[b];
      }
    }
  }

 private:
  int orders_;
  int step_;
  int nodes_;
  std::vector<double> heights_;
  std::vector<double> basis_;
};

}  // namespace

ChebyshevKernel::ChebyshevKernel(const Plan &plan, const Cell &cell, const KernelOptions &options,
                                 const Sharpening &sharpening)
    : orders_(plan.long_range.orders),
      step_(options.walls.reflect() ? 1 : 2),
      kernels_(packed_size(orders_, step_))
{
  const Interval heights = plan.heights_of_chebyshev_series();
  const Expansion expansion(orders_, step_, heights);
  std::vector<double> zero_wave = expansion.empty_samples();
  for (const Gaussian &gaussian : plan.long_range_gaussians()) {
    const std::vector<double> direct =
        expansion.sample(profile_of(gaussian.width, options, sharpening, heights.length()));
    const auto with_images = [&](bool is_of_zero_wave) {
      std::vector<double> samples = direct;
      if (options.walls.reflect())
        expansion.add_samples({gaussian.width, options, sharpening, heights, is_of_zero_wave},
                              samples);
      return samples;
    };
    const std::vector<double> samples = with_images(true);
    for (std::size_t i = 0; i < samples.size(); ++i)
      zero_wave[i] += gaussian.over_plane() * samples[i];
    if (has_only_zero_wave(gaussian, cell)) continue;
    double *matrix = kernels_.add(gaussian);
    expansion.expand(with_images(false), matrix);
    matrix[0] += options.peak();
  }
  std::vector<double> matrix(packed_size(orders_, step_));
  expansion.expand(zero_wave, matrix.data());
  kernels_.set_zero_wave(std::move(matrix));
}

void ChebyshevKernel::apply(Span<const Wave> waves, std::size_t index, const Pass &pass,
                            const Complex *moments, Complex *coefficients)
{
  kernels_.apply(waves, index, pass, {moments, static_cast<std::size_t>(orders_)}, coefficients,
                 [step = static_cast<std::size_t>(step_)](const double *matrix,
                                                          Span<const Complex> in, Complex *out) {
                   for (std::size_t m = 0; m < in.size(); ++m) {
                     Complex sum = 0;
                     for (std::size_t n = m % step; n < in.size(); n += step)
                       sum += *matrix++ * in[n];
                     out[m] = sum;
                   }
                 });
}

}  // namespace sog2d
