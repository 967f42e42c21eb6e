#include "far/long_range.h"

#include <vector>

#include "far/chebyshev_kernel.h"
#include "support/polynomials.h"

namespace sog2d {
namespace {

class OnLayers : public ColumnOperator {
 public:
  OnLayers(const Plan &plan, const Cell &cell, const KernelOptions &options, ColumnBlock &block)
      : block_(block), kernel_(plan, cell, options)
  {
  }

  void tabulate(Span<const Wave> waves) override { kernel_.tabulate(waves); }

  void apply(Span<const Wave> waves, const Pass &pass) override
  {
    for (std::size_t c = 0; c < block_.count; ++c)
      kernel_.apply(waves, block_.first + c, pass, &block_.charge[c * block_.stride],
                    &block_.potential[c * block_.stride]);
  }

  [[nodiscard]] std::size_t bytes() const override { return kernel_.bytes(); }

 private:
  ColumnBlock &block_;
  ChebyshevKernel kernel_;
};

class OnPlanes : public ColumnOperator {
 public:
  OnPlanes(const Plan &plan, const Cell &cell, const KernelOptions &options, const Window &window,
           ColumnBlock &block)
      : block_(block),
        orders_(plan.long_range.orders),
        max_wave_(plan.long_range.max_wave),
        kernel_(plan, cell, options, {&window, plan.mid_range.value().z_spacing}),
        basis_(orders_ * block.planes),
        folded_(block.planes + 1),
        moments_(orders_),
        coefficients_(orders_)
  {
    for (int plane = 0; plane < block.planes; ++plane)
      chebyshev_values(2.0 * plane / (block.planes - 1) - 1, plan.long_range.orders,
                       &basis_[plane * orders_]);
  }

  void tabulate(Span<const Wave> waves) override
  {
    low_waves_.clear();
    low_index_.assign(waves.size(), -1);
    for (std::size_t i = 0; i < waves.size(); ++i)
      if (waves[i].k2() <= square(max_wave_)) {
        low_index_[i] = static_cast<int>(low_waves_.size());
        low_waves_.push_back(waves[i]);
      }
    kernel_.tabulate(low_waves_);
  }

  void apply(Span<const Wave> /*waves*/, const Pass &pass) override
  {
    for (std::size_t c = 0; c < block_.count; ++c)
      if (const int index = low_index_[block_.first + c]; index >= 0)
        solve(index, pass, &block_.charge[c * block_.stride], &block_.potential[c * block_.stride]);
  }

  [[nodiscard]] std::size_t bytes() const override
  {
    return kernel_.bytes() + bytes_of(basis_, low_waves_, low_index_);
  }

 private:
  void solve(std::size_t index, const Pass &pass, const Complex *charge, Complex *potential)
  {
    // Planes that mirror each other share their T_n, up to the sign of the odd orders.
    const std::size_t last = block_.planes - 1;
    const std::size_t half = last / 2 + 1;
    for (std::size_t p = 0; p < half; ++p) {
      const double once = 2 * p == last ? 0.5 : 1;
      folded_[p] = once * (charge[p] + charge[last - p]);
      folded_[half + p] = charge[p] - charge[last - p];
    }
    for (std::size_t n = 0; n < orders_; ++n) {
      const Complex *folded = &folded_[n % 2 * half];
      Complex sum = 0;
      for (std::size_t p = 0; p < half; ++p) sum += basis_[p * orders_ + n] * folded[p];
      moments_[n] = sum;
    }
    kernel_.apply(low_waves_, index, pass, moments_.data(), coefficients_.data());
    for (std::size_t p = 0; p < half; ++p) {
      const double *basis = &basis_[p * orders_];
      Complex even = 0;
      Complex odd = 0;
      for (std::size_t n = 0; n < orders_; n += 2) even += basis[n] * coefficients_[n];
      for (std::size_t n = 1; n < orders_; n += 2) odd += basis[n] * coefficients_[n];
      potential[p] += even + odd;
      if (2 * p != last) potential[last - p] += even - odd;
    }
  }

  ColumnBlock &block_;
  std::size_t orders_;
  double max_wave_;
  ChebyshevKernel kernel_;
  std::vector<double> basis_;  // T_n at each plane
  std::vector<Wave> low_waves_;
  std::vector<int> low_index_;
  std::vector<Complex> folded_;
  std::vector<Complex> moments_;
  std::vector<Complex> coefficients_;
};

}  // namespace

std::unique_ptr<ColumnOperator> long_range_on_layers(const Plan &plan, const Cell &cell,
                                                     const KernelOptions &options,
                                                     ColumnBlock &block)
{
  return std::make_unique<OnLayers>(plan, cell, options, block);
}

std::unique_ptr<ColumnOperator> long_range_on_planes(const Plan &plan, const Cell &cell,
                                                     const KernelOptions &options,
                                                     const Window &window, ColumnBlock &block)
{
  return std::make_unique<OnPlanes>(plan, cell, options, window, block);
}

}  // namespace sog2d
