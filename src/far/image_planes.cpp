#include "far/image_planes.h"

#include <algorithm>
#include <vector>

#include "far/convolution.h"

namespace sog2d {
namespace {

/// A row holds the mirrored images' kernel for each sum of two planes, and then the shifted ones'
/// for each difference.
class ImagePlanes : public ColumnOperator {
 public:
  ImagePlanes(const Plan &plan, const Cell &cell, const KernelOptions &options,
              const Window &window, ColumnBlock &block)
      : block_(block), part_(2 * block.planes - 1), kernels_(2 * part_ + CONVOLUTION_OVERHANG)
  {
    const Sharpening sharpening{&window, plan.mid_range.value().z_spacing};
    const Interval heights = plan.heights_of_planes();
    const std::size_t last = block.planes - 1;
    const auto add_to = [&](double *row, double weight, const ImageProfile &profile) {
      for (std::size_t n = 0; n < part_; ++n) {
        const double length = static_cast<double>(n) * sharpening.spacing;
        row[n] += weight * profile.mirrored(2 * heights.low + length);
        if (n <= last)
          row[part_ + last - n] = row[part_ + last + n] += weight * profile.shifted(length);
      }
    };
    std::vector<double> zero_wave(2 * part_ + CONVOLUTION_OVERHANG);
    for (const Gaussian &gaussian : plan.long_range.variant == LongRangeVariant::PLANES
                                        ? plan.splitting.gaussians
                                        : plan.mid_range_gaussians()) {
      const double width = gaussian.width;
      add_to(zero_wave.data(), gaussian.over_plane(), {width, options, sharpening, heights, true});
      if (!has_only_zero_wave(gaussian, cell))
        add_to(kernels_.add(gaussian), 1, {width, options, sharpening, heights, false});
    }
    kernels_.set_zero_wave(std::move(zero_wave));
    column_.resize(block.planes);
  }

  void tabulate(Span<const Wave> waves) override { kernels_.tabulate(waves); }

  void apply(Span<const Wave> waves, const Pass &pass) override
  {
    for (std::size_t c = 0; c < block_.count; ++c) {
      kernels_.apply(waves, block_.first + c, pass,
                     {&block_.charge[c * block_.stride], column_.size()}, column_.data(),
                     [this](auto... arguments) { multiply(arguments...); });
      Complex *potential = &block_.potential[c * block_.stride];
      for (const Complex &value : column_) *potential++ += value;
    }
  }

  [[nodiscard]] std::size_t bytes() const override { return kernels_.bytes(); }

 private:
  // In a tall column, most waves join only the planes near each wall.
  void multiply(const double *row, Span<const Complex> in, Complex *out) const
  {
    const std::size_t planes = in.size();
    std::fill_n(out, planes, 0);
    std::size_t depth = planes;
    while (depth > 0 && row[depth - 1] == 0 && row[part_ - depth] == 0) --depth;
    if (2 * depth > planes) {
      add_sliding_sums(row, 1, in, out);
    } else {
      const std::size_t upper = planes - depth;
      add_sliding_sums(row, 1, in.first(depth), out);
      add_sliding_sums(row + 2 * upper, 1, in.after(upper), out + upper);
    }
    const double *shifted = row + part_;
    if (std::any_of(shifted, shifted + planes, [](double value) { return value != 0; }))
      add_sliding_sums(shifted + planes - 1, -1, in, out);
  }

  ColumnBlock &block_;
  std::size_t part_;
  WaveKernels kernels_;
  std::vector<Complex> column_;
};

}  // namespace

std::unique_ptr<ColumnOperator> image_planes_operator(const Plan &plan, const Cell &cell,
                                                      const KernelOptions &options,
                                                      const Window &window, ColumnBlock &block)
{
  return std::make_unique<ImagePlanes>(plan, cell, options, window, block);
}

}  // namespace sog2d
