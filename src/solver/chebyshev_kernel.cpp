#include "solver/chebyshev_kernel.h"

#include <algorithm>
#include <cmath>

namespace sog2d {
namespace {

/// Even and odd orders do not mix, so a matrix is stored as the entries with m + n even.
std::size_t packed_size(int orders)
{
  return (std::size_t{1} * orders * orders + 1) / 2;
}

/// Expands functions of z - z' in T_m(z) T_n(z'). Sampling at more nodes than orders, and then
/// truncating, halves the error of interpolation.
class Expansion {
 public:
  Expansion(int orders, double height)
      : orders_(orders), nodes_((orders + 5) / 2 * 2), basis_(std::size_t{1} * orders * nodes_)
  {
    for (int a = 0; a < nodes_; ++a) {
      heights_.push_back(height / 2 * std::cos(PI * (a + 0.5) / nodes_));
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

  void expand(const std::vector<double> &samples, double *packed) const
  {
    std::vector<double> half(nodes_);
    for (int m = 0; m < orders_; ++m) {
      std::fill(half.begin(), half.end(), 0);
      for (int a = 0; a < nodes_; ++a)
        for (int b = 0; b < nodes_; ++b)
          half[b] += basis_[m * nodes_ + a] * samples[a * nodes_ + b];
      for (int n = m % 2; n < orders_; n += 2, ++packed) {
        *packed = 0;
        for (int b = 0; b < nodes_; ++b) *packed += basis_[n * nodes_ + b] * half[b];
      }
    }
  }

 private:
  int orders_;
  int nodes_;
  std::vector<double> heights_;
  std::vector<double> basis_;
};

}  // namespace

ChebyshevKernel::ChebyshevKernel(Span<const Gaussian> gaussians, int orders, double height,
                                 const Cell &cell, const ProfileOfWidth &profile_of)
    : orders_(orders), kernels_(packed_size(orders))
{
  const Expansion expansion(orders, height);
  const double longest_period = MOST_CELL_GROWTH * std::max(cell.edges()[0], cell.edges()[1]);
  std::vector<double> zero_wave = expansion.empty_samples();
  for (const Gaussian &gaussian : gaussians) {
    const std::vector<double> samples = expansion.sample(profile_of(gaussian.width));
    for (std::size_t i = 0; i < samples.size(); ++i)
      zero_wave[i] += gaussian.over_plane() * samples[i];
    if (is_negligible(gaussian, square(2 * PI / longest_period))) continue;
    double *matrix = kernels_.add(gaussian);
    expansion.expand(samples, matrix);
    matrix[0] += 1;
  }
  std::vector<double> matrix(packed_size(orders));
  expansion.expand(zero_wave, matrix.data());
  kernels_.set_zero_wave(std::move(matrix));
}

void ChebyshevKernel::apply(Span<const Wave> waves, std::size_t index, const Pass &pass,
                            const Complex *moments, Complex *coefficients)
{
  kernels_.apply(waves, index, pass, {moments, static_cast<std::size_t>(orders_)}, coefficients,
                 [](const double *matrix, Span<const Complex> in, Complex *out) {
                   for (std::size_t m = 0; m < in.size(); ++m) {
                     Complex sum = 0;
                     for (std::size_t n = m % 2; n < in.size(); n += 2) sum += *matrix++ * in[n];
                     out[m] = sum;
                   }
                 });
}

}  // namespace sog2d
