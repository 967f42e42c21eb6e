#include "far/plane_sum.h"

#include <vector>

#include "far/convolution.h"

namespace sog2d {
namespace {

class PlaneSum : public ColumnOperator {
 public:
  PlaneSum(Span<const Gaussian> gaussians, const MidRangePlan &plan, const KernelOptions &options,
           const Window &window, ColumnBlock &block)
      : block_(block),
        kernels_(block.planes, open_axes_of(plan.mesh, window)),
        both_ways_(2 * block.planes + CONVOLUTION_OVERHANG)
  {
    const double spacing = plan.z_spacing;
    std::vector<double> zero_wave(block.planes);
    for (const Gaussian &gaussian : gaussians) {
      const Profile profile =
          profile_of(gaussian.width, options, {&window, spacing}, block.planes * spacing);
      double *row = kernels_.add(gaussian);
      for (int apart = 0; apart < block.planes; ++apart) {
        const double value = profile(apart * spacing);
        row[apart] = options.peak() + value;
        zero_wave[apart] += gaussian.over_plane() * value;
      }
    }
    // Only over a whole plane do the peaks add up without bound.
    if (plan.mesh.padded[1] == 0) kernels_.set_zero_wave(std::move(zero_wave));
  }

  void tabulate(Span<const Wave> waves) override { kernels_.tabulate(waves); }

  void apply(Span<const Wave> waves, const Pass &pass) override
  {
    const auto convolve = [this](const double *kernel, Span<const Complex> in, Complex *out) {
      double *centre = &both_ways_[in.size()];
      for (std::ptrdiff_t n = 0; n < block_.planes; ++n)
        centre[n] = centre[-n] = kernel[n], out[n] = 0;
      add_sliding_sums(centre, -1, in, out);
    };
    for (std::size_t c = 0; c < block_.count; ++c)
      kernels_.apply(waves, block_.first + c, pass,
                     {&block_.charge[c * block_.stride], block_.stride},
                     &block_.potential[c * block_.stride], convolve);
  }

  [[nodiscard]] std::size_t bytes() const override { return kernels_.bytes(); }

 private:
  ColumnBlock &block_;
  WaveKernels kernels_;
  std::vector<double> both_ways_;  // a kernel, for differences of either sign
};

}  // namespace

std::unique_ptr<ColumnOperator> plane_sum_operator(const Plan &plan, const KernelOptions &options,
                                                   const Window &window, ColumnBlock &block)
{
  return std::make_unique<PlaneSum>(plan.splitting.gaussians, plan.mid_range.value(), options,
                                    window, block);
}

}  // namespace sog2d
