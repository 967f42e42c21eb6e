#include "far/convolution.h"

#include <algorithm>

#include "support/vector_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "far/convolution.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sog2d::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, 8>;
constexpr std::size_t LANES = hn::MaxLanes(Tag());

/// For `count` outputs, which so many vectors hold. More vectors overlap more multiplications.
template <std::size_t VECTORS>
HWY_INLINE void slide_block(const double *row, std::ptrdiff_t step, Span<const Complex> in,
                            Complex *out, std::size_t count)
{
  const Tag d;
  hn::Vec<Tag> reals[VECTORS], imags[VECTORS];
  for (std::size_t v = 0; v < VECTORS; ++v) reals[v] = imags[v] = hn::Zero(d);
  std::ptrdiff_t offset = 0;
  for (const Complex &value : in) {
    const auto real = hn::Set(d, value.real()), imag = hn::Set(d, value.imag());
    for (std::size_t v = 0; v < VECTORS; ++v) {
      const auto kernel = hn::LoadU(d, row + offset + v * LANES);
      reals[v] = hn::MulAdd(kernel, real, reals[v]), imags[v] = hn::MulAdd(kernel, imag, imags[v]);
    }
    offset += step;
  }
  HWY_ALIGN double real[VECTORS * LANES];
  HWY_ALIGN double imag[VECTORS * LANES];
  for (std::size_t v = 0; v < VECTORS; ++v)
    hn::Store(reals[v], d, real + v * LANES), hn::Store(imags[v], d, imag + v * LANES);
  for (std::size_t i = 0; i < count; ++i) out[i] += Complex(real[i], imag[i]);
}

void slide_along(const double *row, std::ptrdiff_t step, Span<const Complex> in, Complex *out)
{
  const std::size_t length = in.size();
  // A few charges leave the outer planes empty.
  while (!in.empty() && in[in.size() - 1] == 0.0) in = in.first(in.size() - 1);
  while (!in.empty() && in[0] == 0.0) in = in.after(1), row += step;
  for (std::size_t first = 0; first < length; first += 3 * LANES) {
    const std::size_t count = std::min(3 * LANES, length - first);
    if (count > 2 * LANES)
      slide_block<3>(row + first, step, in, out + first, count);
    else
      slide_block<2>(row + first, step, in, out + first, count);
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

}  // namespace sog2d
#endif
