// Building blocks of the pair loop. Highway includes this file once for each instruction set.

#if defined(SOG2D_VECTOR_OPS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SOG2D_VECTOR_OPS_INL_H
#undef SOG2D_VECTOR_OPS_INL_H
#else
#define SOG2D_VECTOR_OPS_INL_H
#endif

#include <hwy/highway.h>

#include <cstddef>
#include <vector>

HWY_BEFORE_NAMESPACE();
namespace sog2d::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Doubles = hn::CappedTag<double, 8>;
using Vec = hn::Vec<Doubles>;
constexpr std::size_t LANES = hn::MaxLanes(Doubles());

HWY_INLINE Vec all(double x)
{
  return hn::Set(Doubles(), x);
}

HWY_INLINE double total(Vec v)
{
  return hn::GetLane(hn::SumOfLanes(Doubles(), v));
}

/// The four members of LANES records, each record being four aligned doubles.
struct Columns {
  Vec a, b, c, d;
};

/// Loads and transposes the records that record_of(lane) points to.
template <typename RecordOf>
HWY_INLINE Columns load_records(const RecordOf &record_of)
{
  const Doubles d;
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  const hn::Half<Doubles> half;
  const auto two = [&](std::size_t lane) HWY_ATTR {
    return hn::Combine(d, hn::Load(half, record_of(lane + 2)), hn::Load(half, record_of(lane)));
  };
  const Vec r02 = two(0), r13 = two(1), r46 = two(4), r57 = two(5);
  const Vec ac_low = hn::InterleaveLower(d, r02, r13), bd_low = hn::InterleaveUpper(d, r02, r13);
  const Vec ac_high = hn::InterleaveLower(d, r46, r57), bd_high = hn::InterleaveUpper(d, r46, r57);
  constexpr int EVEN_BLOCKS = 0x88;
  constexpr int ODD_BLOCKS = 0xDD;
  return {Vec{_mm512_maskz_shuffle_f64x2(0xFF, ac_low.raw, ac_high.raw, EVEN_BLOCKS)},
          Vec{_mm512_maskz_shuffle_f64x2(0xFF, bd_low.raw, bd_high.raw, EVEN_BLOCKS)},
          Vec{_mm512_maskz_shuffle_f64x2(0xFF, ac_low.raw, ac_high.raw, ODD_BLOCKS)},
          Vec{_mm512_maskz_shuffle_f64x2(0xFF, bd_low.raw, bd_high.raw, ODD_BLOCKS)}};
#elif HWY_TARGET == HWY_AVX2
  const hn::Half<Doubles> half;
  const auto two = [&](std::size_t lane, std::size_t member) HWY_ATTR {
    return hn::Combine(d, hn::Load(half, record_of(lane + 2) + member),
                       hn::Load(half, record_of(lane) + member));
  };
  const Vec ab02 = two(0, 0), ab13 = two(1, 0), cd02 = two(0, 2), cd13 = two(1, 2);
  return {hn::InterleaveLower(d, ab02, ab13), hn::InterleaveUpper(d, ab02, ab13),
          hn::InterleaveLower(d, cd02, cd13), hn::InterleaveUpper(d, cd02, cd13)};
#else
  const auto member = [&](std::size_t m) HWY_ATTR {
    HWY_ALIGN double values[LANES];
    for (std::size_t lane = 0; lane < LANES; ++lane) values[lane] = record_of(lane)[m];
    return hn::Load(d, values);
  };
  return {member(0), member(1), member(2), member(3)};
#endif
}

/// Adds to the records that record_of(lane) points to, one after the other, so they may repeat.
template <typename RecordOf>
HWY_INLINE void add_to_records(const RecordOf &record_of, const Columns &terms)
{
  const Doubles d;
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
  const hn::CappedTag<double, 4> four;
  const auto add_one = [&](double *record, auto values) HWY_ATTR {
    hn::Store(hn::Add(hn::Load(four, record), values), four, record);
  };
  const auto add = [&](std::size_t lane, Vec records) HWY_ATTR {
#if HWY_TARGET <= HWY_AVX3
    add_one(record_of(lane), hn::LowerHalf(records));
    add_one(record_of(lane + 4), hn::UpperHalf(four, records));
#else
    add_one(record_of(lane), records);
#endif
  };
  const auto add_alternate = [&](std::size_t lane, Vec ab, Vec cd) HWY_ATTR {
    add(lane, hn::OddEvenBlocks(hn::SwapAdjacentBlocks(cd), ab));
    add(lane + 2, hn::OddEvenBlocks(cd, hn::SwapAdjacentBlocks(ab)));
  };
  add_alternate(0, hn::InterleaveLower(d, terms.a, terms.b),
                hn::InterleaveLower(d, terms.c, terms.d));
  add_alternate(1, hn::InterleaveUpper(d, terms.a, terms.b),
                hn::InterleaveUpper(d, terms.c, terms.d));
#else
  const auto add_member = [&](std::size_t m, Vec column) HWY_ATTR {
    HWY_ALIGN double values[LANES];
    hn::Store(column, d, values);
    for (std::size_t lane = 0; lane < LANES; ++lane) record_of(lane)[m] += values[lane];
  };
  add_member(0, terms.a), add_member(1, terms.b), add_member(2, terms.c), add_member(3, terms.d);
#endif
}

/// x^(-3/2) to rounding: the cube of the processor's estimate y of 1 / sqrt(x), times the series of
/// (x y^2)^(-3/2).
HWY_INLINE Vec inverse_cube_of_root(Vec x)
{
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
#if HWY_TARGET <= HWY_AVX3
  const Vec y{_mm512_maskz_rsqrt14_pd(0xFF, x.raw)};
#else
  const Vec y = hn::PromoteTo(
      Doubles(), hn::ApproximateReciprocalSqrt(hn::DemoteTo(hn::Rebind<float, Doubles>(), x)));
#endif
  const Vec y2 = hn::Mul(y, y), e = hn::NegMulAdd(x, y2, all(1));
  Vec series = all(315. / 128);
  for (const double term : {35. / 16, 15. / 8, 3. / 2, 1.})
    series = hn::MulAdd(series, e, all(term));
  return hn::Mul(hn::Mul(y2, y), series);
#else
  return hn::Div(all(1), hn::Mul(x, hn::Sqrt(x)));
#endif
}

/// Horner's rule at N points together, so that their chains of dependent steps overlap.
template <std::size_t N>
HWY_INLINE void polynomial(const std::vector<double> &monomials, const Vec (&x)[N], Vec (&sum)[N])
{
  const double *coefficient = &monomials.back();
  for (Vec &one : sum) one = all(*coefficient);
  while (coefficient != monomials.data()) {
    const Vec next = all(*--coefficient);
    for (std::size_t n = 0; n < N; ++n) sum[n] = hn::MulAdd(sum[n], x[n], next);
  }
}

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
