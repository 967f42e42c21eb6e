#include "far/mid_range.h"

#include <cmath>
#include <vector>

namespace sog2d {
namespace {

class MidRange : public ColumnOperator {
 public:
  MidRange(Span<const Gaussian> gaussians, const MidRangePlan &plan, bool has_all,
           bool is_stretched, const Window &window, ColumnBlock &block)
      : block_(block),
        length_(plan.padded_planes),
        kernels_(length_ / 2 + 1, open_axes_of(plan.mesh, window)),
        spectrum_(block.charge.size()),
        fft_({plan.padded_planes, 1, 1},
             {ColumnBlock::CAPACITY, plan.padded_planes, plan.padded_planes}, {1, 0, 0},
             block.charge.data(), spectrum_.data(), block.potential.data())
  {
    const PaddedAxis along_z{{&window, plan.z_spacing}, plan.planes, plan.padded_planes};
    for (const Gaussian &gaussian : gaussians) {
      const std::vector<double> factor =
          has_all ? open_factor(gaussian.width, along_z)
                  : repeating_factor(gaussian.width, along_z, is_stretched);
      std::copy(factor.begin(), factor.end(), kernels_.add(gaussian));
    }
  }

  void tabulate(Span<const Wave> waves) override { kernels_.tabulate(waves); }

  void apply(Span<const Wave> waves, const Pass &pass) override
  {
    fft_.forward();
    for (std::size_t c = 0; c < block_.count; ++c) {
      const std::size_t index = block_.first + c;
      Complex *column = &spectrum_[c * length_];
      if (pass.strain_sums)
        add_strain_terms(waves[index], energy(kernels_.slope(waves[index]), column),
                         *pass.strain_sums);
      const double *kernel = kernels_.kernel(waves, index, pass);
      for (std::size_t m = 0; m <= length_ / 2; ++m) column[m] *= kernel[m];
      for (std::size_t m = length_ / 2 + 1; m < length_; ++m) column[m] *= kernel[length_ - m];
    }
    fft_.backward();
  }

  [[nodiscard]] std::size_t bytes() const override
  {
    return kernels_.bytes() + bytes_of(spectrum_);
  }

 private:
  [[nodiscard]] double energy(const double *kernel, const Complex *column) const
  {
    const auto power = [](Complex c) { return square(c.real()) + square(c.imag()); };
    double sum = kernel[0] * power(column[0]);
    for (std::size_t m = 1; 2 * m < length_; ++m)
      sum += kernel[m] * (power(column[m]) + power(column[length_ - m]));
    if (length_ % 2 == 0) sum += kernel[length_ / 2] * power(column[length_ / 2]);
    return sum / 2;
  }

  ColumnBlock &block_;
  std::size_t length_;
  WaveKernels kernels_;
  AlignedVector<Complex> spectrum_;
  Fft fft_;
};

}  // namespace

std::unique_ptr<ColumnOperator> mid_range_operator(const Plan &plan, const KernelOptions &options,
                                                   const Window &window, ColumnBlock &block)
{
  return std::make_unique<MidRange>(plan.mid_range_gaussians(), plan.mid_range.value(),
                                    plan.long_range.variant == LongRangeVariant::NONE,
                                    options.is_stretched, window, block);
}

}  // namespace sog2d
