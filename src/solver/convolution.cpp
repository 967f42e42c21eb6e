#include "solver/convolution.h"

#include <algorithm>

#include "support/vector_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/convolution.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sog2d::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void slide_along(const double *row, std::ptrdiff_t step, Span<const Complex> in, Complex *out)
{
  const hn::CappedTag<double, 8> d;
  constexpr std::ptrdiff_t LANES = hn::MaxLanes(hn::CappedTag<double, 8>());
  const auto length = static_cast<std::ptrdiff_t>(in.size());

  for (std::ptrdiff_t first = 0; first < length; first += 2 * LANES) {
    auto real_low = hn::Zero(d), real_high = hn::Zero(d), imag_low = hn::Zero(d),
         imag_high = hn::Zero(d);
    for (std::ptrdiff_t j = 0; j < length; ++j) {
      const double *from = row + first + step * j;
      const auto low = hn::LoadU(d, from), high = hn::LoadU(d, from + LANES);
      const auto real = hn::Set(d, in[j].real()), imag = hn::Set(d, in[j].imag());
      real_low = hn::MulAdd(low, real, real_low), real_high = hn::MulAdd(high, real, real_high);
      imag_low = hn::MulAdd(low, imag, imag_low), imag_high = hn::MulAdd(high, imag, imag_high);
    }
    HWY_ALIGN double real[2 * LANES];
    HWY_ALIGN double imag[2 * LANES];
    hn::Store(real_low, d, real), hn::Store(real_high, d, real + LANES);
    hn::Store(imag_low, d, imag), hn::Store(imag_high, d, imag + LANES);
    for (std::ptrdiff_t i = 0; i < std::min(2 * LANES, length - first); ++i)
      out[first + i] += Complex(real[i], imag[i]);
  }
}

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sog2d {

HWY_EXPORT(slide_along);

void add_sliding_sums(const double *row, std::ptrdiff_t step, Span<const Complex> in, Complex *out)
{
  HWY_DYNAMIC_DISPATCH(slide_along)(row, step, in, out);
}

void convolve(const double *kernel, Span<const Complex> in, Complex *out)
{
  double both_ways[std::size_t{2} * LONGEST_CONVOLUTION + CONVOLUTION_OVERHANG];
  double *centre = both_ways + LONGEST_CONVOLUTION;
  std::copy_n(kernel, in.size(), centre);
  std::reverse_copy(kernel, kernel + in.size(), centre + 1 - in.size());
  std::fill_n(centre + in.size(), CONVOLUTION_OVERHANG, 0);
  std::fill_n(out, in.size(), 0);
  add_sliding_sums(centre, -1, in, out);
}

}  // namespace sog2d
#endif
