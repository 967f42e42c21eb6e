// The short-range terms, for vectors of any length and precision. Each is made from the shape, and
// maps a squared distance and its coefficients to force and energy. Highway includes this file once
// for each instruction set.

#if defined(SOG2D_TERMS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SOG2D_TERMS_INL_H
#undef SOG2D_TERMS_INL_H
#else
#define SOG2D_TERMS_INL_H
#endif

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#include <cmath>

#include "near/short_range.h"
#include "support/geometry.h"

HWY_BEFORE_NAMESPACE();
namespace sog2d::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <typename D>
struct Term {
  using V = hn::Vec<D>;
  struct Value {
    V force_over_r;
    V energy;
  };
  static HWY_INLINE V all(double x) { return hn::Set(D(), static_cast<hn::TFromD<D>>(x)); }
};

template <typename D, typename T = Term<D>, typename V = hn::Vec<D>>
struct LennardJones {
  static constexpr std::size_t COEFFICIENTS = 2;
  explicit LennardJones(const TermShape & /*shape*/) {}

  HWY_INLINE typename T::Value operator()(V r2, const V *c) const
  {
    const V u2 = T::all(1) / r2, u6 = u2 * u2 * u2;
    const V repulsion = c[0] * u6, net = repulsion - c[1];
    return {(net + repulsion) * u6 * (T::all(6) * u2), net * u6};
  }
};

template <typename D, typename T = Term<D>, typename V = hn::Vec<D>>
struct NineSix {
  static constexpr std::size_t COEFFICIENTS = 2;
  explicit NineSix(const TermShape & /*shape*/) {}

  HWY_INLINE typename T::Value operator()(V r2, const V *c) const
  {
    const V u2 = T::all(1) / r2, u6 = u2 * u2 * u2;
    const V repulsion = c[0] * u2 * hn::Sqrt(u2);
    return {(T::all(9) * repulsion - T::all(6) * c[1]) * u6 * u2, (repulsion - c[1]) * u6};
  }
};

/// CHARMM's switch, which falls from 1 to 0 as a cubic in r^2.
template <typename D, typename T = Term<D>, typename V = hn::Vec<D>>
struct Switch {
  explicit Switch(const TermShape &shape)
      : start2(T::all(square(shape.switch_start))),
        per_length2(T::all(1 / (square(shape.switch_end) - square(shape.switch_start))))
  {
  }

  /// Of the way from its start to its end.
  [[nodiscard]] HWY_INLINE V fraction(V r2) const
  {
    return (hn::Max(r2, start2) - start2) * per_length2;
  }

  HWY_INLINE V operator()(V r2) const
  {
    const V x = fraction(r2), rest = T::all(1) - x;
    return rest * rest * (T::all(1) + x + x);
  }

  V start2;
  V per_length2;
};

template <typename D, typename T = Term<D>, typename V = hn::Vec<D>>
struct EnergySwitch {
  static constexpr std::size_t COEFFICIENTS = 2;
  explicit EnergySwitch(const TermShape &shape)
      : fade(shape), twelve_per_length2(T::all(12) * fade.per_length2)
  {
  }

  HWY_INLINE typename T::Value operator()(V r2, const V *c) const
  {
    // The product rule, with the common factors taken out.
    const V u2 = T::all(1) / r2, u6 = u2 * u2 * u2, net = hn::MulSub(c[0], u6, c[1]);
    const V x = fade.fraction(r2), rest = T::all(1) - x, common = u6 * rest;
    const V of_switch = rest * hn::MulAdd(T::all(12), x, T::all(6));  // six times, over the rest
    const V force =
        hn::MulAdd(hn::MulAdd(c[0], u6, net), u2 * of_switch, net * (x * twelve_per_length2));
    return {force * common, net * u6 * fade(r2)};
  }

  Switch<D> fade;
  V twelve_per_length2;
};

/// The energy is that of Steinbach and Brooks, J. Comput. Chem. 15, 667 (1994). The force is
/// Lennard-Jones's times the switch, as in LAMMPS, and so is not quite its derivative.
template <typename D, typename T = Term<D>, typename V = hn::Vec<D>>
struct ForceSwitch {
  static constexpr std::size_t COEFFICIENTS = 2;
  explicit ForceSwitch(const TermShape &shape)
      : plain(shape),
        fade(shape),
        start3(T::all(std::pow(shape.switch_start, -3))),
        end3(T::all(std::pow(shape.switch_end, -3)))
  {
  }

  HWY_INLINE typename T::Value operator()(V r2, const V *c) const
  {
    // The energy of u^2, where u is a power of 1 / r.
    const auto switched = [&](V u, V start, V end) HWY_ATTR {
      return hn::IfThenElse(r2 > fade.start2, (u - end) * (u - end) * start / (start - end),
                            u * u - start * end);
    };
    const V u3 = T::all(1) / (r2 * hn::Sqrt(r2));
    return {
        plain(r2, c).force_over_r * fade(r2),
        c[0] * switched(u3 * u3, start3 * start3, end3 * end3) - c[1] * switched(u3, start3, end3)};
  }

  LennardJones<D> plain;
  Switch<D> fade;
  V start3;
  V end3;
};

template <typename D, typename T = Term<D>, typename V = hn::Vec<D>>
struct Exponential {
  static constexpr std::size_t COEFFICIENTS = 5;
  explicit Exponential(const TermShape & /*shape*/) {}

  HWY_INLINE typename T::Value operator()(V r2, const V *c) const
  {
    constexpr double NEGLIGIBLE = -60;  // and clear of denormal numbers, which are slow
    const V r = hn::Sqrt(r2), u2 = T::all(1) / r2, u6 = u2 * u2 * u2;
    const V wall = c[0] * hn::Exp(D(), hn::Max(c[1] - c[2] * r, T::all(NEGLIGIBLE)));
    const V eighth = c[4] * u2;
    return {(wall * c[2] * r + (T::all(8) * eighth - T::all(6) * c[3]) * u6) * u2,
            wall + (eighth - c[3]) * u6};
  }
};

/// The soft core of Beutler et al., Chem. Phys. Lett. 222, 529 (1994), on one of three forms.
template <typename D, Form PLAIN, typename T = Term<D>, typename V = hn::Vec<D>>
struct SoftCore {
  static constexpr std::size_t COEFFICIENTS = 4;
  explicit SoftCore(const TermShape &shape) : fade(shape) {}

  HWY_INLINE typename T::Value operator()(V r2, const V *c) const
  {
    constexpr bool IS_NINTH = PLAIN == Form::NINE_SIX;
    const V r4 = r2 * r2, u = T::all(1) / hn::MulAdd(r4, r2, c[2]);
    const V repulsion = c[0] * (IS_NINTH ? hn::Sqrt(u) : u), energy = (repulsion - c[1]) * u;
    const V force = (T::all(IS_NINTH ? 9 : 12) * repulsion - T::all(6) * c[1]) * (r4 * u) * u;
    if constexpr (PLAIN != Form::ENERGY_SWITCH) return {force, energy - c[3]};
    const V x = fade.fraction(r2), falling = T::all(12) * fade.per_length2 * x * (T::all(1) - x);
    return {hn::MulAdd(force, fade(r2), energy * falling), energy * fade(r2) - c[3]};
  }

  Switch<D> fade;
};

/// Calls use(term) with the term of a shape, if it has a formula.
template <typename D, typename Use>
HWY_INLINE void with_term(const TermShape &shape, const Use &use)
{
  switch (shape.form) {
    case Form::NONE:
    case Form::TABULATED:
      return;
    case Form::LENNARD_JONES:
      return use(LennardJones<D>(shape));
    case Form::NINE_SIX:
      return use(NineSix<D>(shape));
    case Form::ENERGY_SWITCH:
      return use(EnergySwitch<D>(shape));
    case Form::FORCE_SWITCH:
      return use(ForceSwitch<D>(shape));
    case Form::EXPONENTIAL:
      return use(Exponential<D>(shape));
    case Form::SOFT_LENNARD_JONES:
      return use(SoftCore<D, Form::LENNARD_JONES>(shape));
    case Form::SOFT_NINE_SIX:
      return use(SoftCore<D, Form::NINE_SIX>(shape));
    case Form::SOFT_ENERGY_SWITCH:
      return use(SoftCore<D, Form::ENERGY_SWITCH>(shape));
  }
}

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
