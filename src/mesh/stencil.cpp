#include "mesh/stencil.h"

#include <algorithm>

#include "support/polynomials.h"
#include "support/vector_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "mesh/stencil.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sog2d::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// The loops for one window width, which is known at compile time unless FIXED_WIDTH is 0.
/// A vector holds neighbouring points of a mesh row.
template <typename Real, int FIXED_WIDTH>
class StencilLoops {
 public:
  struct Weights {
    alignas(64) Real x[WIDEST_WINDOW];
    alignas(64) Real y[WIDEST_WINDOW];
    alignas(64) Real z[MOST_CHEBYSHEV_ORDERS];
  };

  explicit StencilLoops(const Stencil &stencil)
      : stencil_(stencil),
        coefficients_(stencil.window->coefficients<Real>()),
        width_(stencil.window->width()),
        planes_(stencil.chebyshev_orders > 0 ? stencil.chebyshev_orders : width_)
  {
  }

  /// Calls use(placement, weights, slopes) for each placement. Weights take a long chain of
  /// dependent steps, so they are found for a few placements at a time, whose chains overlap.
  /// `use` will want the site's entry in `records`.
  template <bool SLOPES, typename Record, typename Use>
  HWY_INLINE void for_each(Span<const Placement> placements, Span<Record> records,
                           const Use &use) const
  {
    constexpr std::size_t BATCH = 4;
    Weights weights[BATCH];
    Weights slopes[BATCH];
    for (std::size_t first = 0; first < placements.size(); first += BATCH) {
      const std::size_t count = std::min(BATCH, placements.size() - first);
      for (std::size_t n = 0; n < count; ++n) {
        prefetch_ahead(placements, first + n, records);
        evaluate<SLOPES>(placements[first + n].t, weights[n], slopes[n]);
      }
      for (std::size_t n = 0; n < count; ++n) use(placements[first + n], weights[n], slopes[n]);
    }
  }

  HWY_INLINE void spread(const Placement &placement, const Weights &weights, Real charge,
                         Real *mesh) const
  {
    const D d;
    Real *corner = mesh + offset_of(placement);
    V along_x[MOST_VECTORS], in_plane[MOST_VECTORS];
    for (int n = 0; n < vectors(); ++n)
      along_x[n] = hn::Mul(hn::Load(d, weights.x + n * LANES), hn::Set(d, charge));
    for (int k = 0; k < planes_; ++k) {
      for (int n = 0; n < vectors(); ++n)
        in_plane[n] = hn::Mul(along_x[n], hn::Set(d, weights.z[k]));
      Real *row = corner + k * stencil_.plane_stride;
      for (int j = 0; j < width(); ++j, row += stencil_.row_stride)
        for (int n = 0; n < vectors(); ++n) {
          const V before = hn::LoadU(d, row + n * LANES);
          hn::StoreU(hn::MulAdd(in_plane[n], hn::Set(d, weights.y[j]), before), d, row + n * LANES);
        }
    }
  }

  HWY_INLINE void gather(const Placement &placement, const Weights &weights, const Weights &slopes,
                         const Real *mesh, Field &field) const
  {
    const D d;
    const Real *corner = mesh + offset_of(placement);
    V potential = hn::Zero(d), slope_x = hn::Zero(d), slope_y = hn::Zero(d), slope_z = hn::Zero(d);
    const auto add = [&](int i, const Line &line) HWY_ATTR {
      const V along_x = hn::Load(d, weights.x + i);
      potential = hn::MulAdd(line.value, along_x, potential);
      slope_x = hn::MulAdd(line.value, hn::Load(d, slopes.x + i), slope_x);
      slope_y = hn::MulAdd(line.slope_y, along_x, slope_y);
      slope_z = hn::MulAdd(line.slope_z, along_x, slope_z);
    };
    for (int i = 0; i < width() - HALF_FULL_END; i += LANES)
      add(i, FIXED_WIDTH > 0 ? sum_line(corner + i, weights, slopes)
                             : sum_wide_line(corner + i, weights, slopes));
    if constexpr (HALF_FULL_END > 0) {
      constexpr int END = FIXED_WIDTH - HALF_FULL_END;
      add(END, sum_half_line(corner + END, weights, slopes));
    }

    const auto [per_t0, per_t1, per_t2, value] = totals(slope_x, slope_y, slope_z, potential);
    field.potential += value;
    const auto &[of_t0, of_t1, of_t2] = stencil_.t_per_length;
    field.e[0] -= per_t0 * of_t0[0];
    field.e[1] -= per_t0 * of_t0[1] + per_t1 * of_t1[1];
    field.e[2] -= per_t0 * of_t0[2] + per_t1 * of_t1[2] + per_t2 * of_t2[2];
  }

 private:
  using D = hn::CappedTag<Real, (FIXED_WIDTH == 4 ? 4 : 8)>;
  using V = hn::Vec<D>;
  static constexpr int LANES = hn::MaxLanes(D());
  static constexpr bool IS_DOUBLE = sizeof(Real) == sizeof(double);
  static constexpr int MOST_VECTORS =
      ((FIXED_WIDTH > 0 ? FIXED_WIDTH : WIDEST_WINDOW) - 1) / LANES + 1;
  /// The points at the end of a row, if they fill no more than half of a vector of four.
  static constexpr int HALF_FULL_END =
      IS_DOUBLE && LANES == 4 && FIXED_WIDTH % 4 <= 2 ? FIXED_WIDTH % 4 : 0;

  // Highway's scalar target has no shuffles, so they go unqualified, and are looked up where used.

  /// Points along x, summed over y and z.
  struct Line {
    V value, slope_y, slope_z;
  };

  HWY_INLINE Line sum_line(const Real *corner, const Weights &weights, const Weights &slopes) const
  {
    const D d;
    V value = hn::Zero(d), slope_y = hn::Zero(d), slope_z = hn::Zero(d);
    for (int k = 0; k < planes_; ++k) {
      const Real *row = corner + k * stencil_.plane_stride;
      V plane = hn::Zero(d), plane_y = hn::Zero(d);
      for (int j = 0; j < width(); ++j, row += stencil_.row_stride) {
        const V values = load_once(row);
        plane = hn::MulAdd(values, hn::Set(d, weights.y[j]), plane);
        plane_y = hn::MulAdd(values, hn::Set(d, slopes.y[j]), plane_y);
      }
      value = hn::MulAdd(plane, hn::Set(d, weights.z[k]), value);
      slope_y = hn::MulAdd(plane_y, hn::Set(d, weights.z[k]), slope_y);
      slope_z = hn::MulAdd(plane, hn::Set(d, slopes.z[k]), slope_z);
    }
    return {value, slope_y, slope_z};
  }

  /// Inlined with a width that it does not know, g++ would keep one of the sums in memory.
  HWY_NOINLINE Line sum_wide_line(const Real *corner, const Weights &weights,
                                  const Weights &slopes) const
  {
    return sum_line(corner, weights, slopes);
  }

  /// sum_line for two points, in half the steps: the spare lanes take the slope in y.
  HWY_INLINE Line sum_half_line(const Real *corner, const Weights &weights,
                                const Weights &slopes) const
  {
    const D d;
    V along_y[FIXED_WIDTH];
    for (int j = 0; j < FIXED_WIDTH; ++j)
      along_y[j] = ConcatUpperLower(d, hn::Set(d, slopes.y[j]), hn::Set(d, weights.y[j]));
    V both = hn::Zero(d), slope_z = hn::Zero(d);
    for (int k = 0; k < planes_; ++k) {
      const Real *row = corner + k * stencil_.plane_stride;
      V plane = hn::Zero(d);
      for (int j = 0; j < FIXED_WIDTH; ++j, row += stencil_.row_stride)
        plane = hn::MulAdd(hn::LoadDup128(d, row), along_y[j], plane);
      both = hn::MulAdd(plane, hn::Set(d, weights.z[k]), both);
      slope_z = hn::MulAdd(plane, hn::Set(d, slopes.z[k]), slope_z);
    }
    return {both, SwapAdjacentBlocks(both), slope_z};
  }

  /// The sums over the lanes of four vectors.
  static HWY_INLINE std::array<Real, 4> totals(V v0, V v1, V v2, V v3)
  {
    const D d;
    if constexpr (IS_DOUBLE && LANES == 4) {
      const auto in_pairs = [&](auto a, auto b) HWY_ATTR {
        return hn::Add(InterleaveLower(d, a, b), InterleaveUpper(d, a, b));
      };
      const V low = in_pairs(v0, v1), high = in_pairs(v2, v3);
      std::array<Real, 4> sums;
      hn::StoreU(hn::Add(ConcatUpperLower(d, high, low), ConcatLowerUpper(d, high, low)), d,
                 sums.data());
      return sums;
    } else if constexpr (!IS_DOUBLE && LANES == 8) {
      const auto in_pairs = [&](auto a, auto b) HWY_ATTR {
        return hn::Add(InterleaveLower(d, a, b), InterleaveUpper(d, a, b));
      };
      const auto halves = in_pairs(in_pairs(v0, v2), in_pairs(v1, v3));
      const hn::Half<D> half;
      std::array<Real, 4> sums;
      hn::StoreU(hn::Add(LowerHalf(halves), UpperHalf(half, halves)), half, sums.data());
      return sums;
    } else {
      const auto total = [&](V v) HWY_ATTR { return hn::GetLane(hn::SumOfLanes(d, v)); };
      return {total(v0), total(v1), total(v2), total(v3)};
    }
  }

  /// g++ would load a row again for each use, and rows straddle cache lines.
  static HWY_INLINE V load_once(const Real *row)
  {
    auto values = hn::LoadU(D(), row);
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
    asm("" : "+v"(values.raw));
#endif
    return values;
  }

  [[nodiscard]] int width() const
  {
    return FIXED_WIDTH > 0 ? FIXED_WIDTH : width_;
  }

  [[nodiscard]] int vectors() const
  {
    return (width() - 1) / LANES + 1;
  }

  [[nodiscard]] std::ptrdiff_t offset_of(const Placement &placement) const
  {
    return placement.first[0] - stencil_.origin[0] +
           (placement.first[1] - stencil_.origin[1]) * stencil_.row_stride +
           (placement.first[2] - stencil_.origin[2]) * stencil_.plane_stride;
  }

  /// One pass of Horner's rule gives a vector of weights along each axis.
  template <bool SLOPES>
  HWY_INLINE void evaluate(const Vec3 &position, Weights &weights, Weights &slopes) const
  {
    const D d;
    const V t[3] = {hn::Set(d, position[0]), hn::Set(d, position[1]), hn::Set(d, position[2])};
    for (int i = 0; i < width(); i += LANES) {
      const Real *row = coefficients_ + i;
      const auto leading = hn::LoadU(d, row);
      V value[3] = {leading, leading, leading};
      V slope[3] = {hn::Zero(d), hn::Zero(d), hn::Zero(d)};
      for (int step = 0; step < Window::degree_for(width()); ++step) {
        row += WIDEST_WINDOW;
        const auto coefficient = hn::LoadU(d, row);
        for (int axis = 0; axis < 3; ++axis) {
          if constexpr (SLOPES) slope[axis] = hn::MulAdd(slope[axis], t[axis], value[axis]);
          value[axis] = hn::MulAdd(value[axis], t[axis], coefficient);
        }
      }
      const auto store = [&](const V(&from)[3], Weights &to) HWY_ATTR {
        hn::Store(from[0], d, to.x + i), hn::Store(from[1], d, to.y + i);
        hn::Store(from[2], d, to.z + i);
      };
      store(value, weights);
      if constexpr (SLOPES) store(slope, slopes);
    }
    if (stencil_.chebyshev_orders == 0) return;
    chebyshev_values(position[2], planes_, weights.z);
    if constexpr (SLOPES) chebyshev_slopes(position[2], planes_, slopes.z);
  }

  Stencil stencil_;
  const Real *coefficients_;
  int width_;
  int planes_;
};

/// Calls use(StencilLoops) with the loops that fit the window.
template <typename Real, int WIDTH = 4, typename Use>
void with_loops(const Stencil &stencil, const Use &use)
{
  if constexpr (WIDTH > (sizeof(Real) == sizeof(double) ? 12 : WIDEST_SINGLE_WINDOW))
    use(StencilLoops<Real, 0>(stencil));
  else if (stencil.window->width() == WIDTH)
    use(StencilLoops<Real, WIDTH>(stencil));
  else
    with_loops<Real, WIDTH + 1>(stencil, use);
}

template <typename Real>
void spread_all(const Stencil &stencil, Span<const Placement> placements, Span<const Site> sites,
                Real *mesh)
{
  with_loops<Real>(stencil, [=](const auto loops) HWY_ATTR {
    loops.template for_each<false>(
        placements, sites, [&](const Placement &at, const auto &weights, const auto &) HWY_ATTR {
          if (const double q = sites[at.site].q; q != 0)
            loops.spread(at, weights, static_cast<Real>(q), mesh);
        });
  });
}

template <typename Real>
void gather_all(const Stencil &stencil, Span<const Placement> placements, const Real *mesh,
                Span<Field> fields)
{
  with_loops<Real>(stencil, [=](const auto loops) HWY_ATTR {
    loops.template for_each<true>(
        placements, fields,
        [&](const Placement &at, const auto &weights, const auto &slopes)
            HWY_ATTR { loops.gather(at, weights, slopes, mesh, fields[at.site]); });
  });
}

// Highway dispatches only among plain functions.
void spread_to(const Stencil &stencil, Span<const Placement> placements, Span<const Site> sites,
               MeshValues mesh)
{
  if (mesh.singles) return spread_all(stencil, placements, sites, mesh.singles);
  spread_all(stencil, placements, sites, mesh.doubles);
}

void gather_from(const Stencil &stencil, Span<const Placement> placements, MeshValues mesh,
                 Span<Field> fields)
{
  if (mesh.singles) return gather_all(stencil, placements, mesh.singles, fields);
  gather_all(stencil, placements, mesh.doubles, fields);
}

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sog2d {

HWY_EXPORT(spread_to);
HWY_EXPORT(gather_from);

void spread(const Stencil &stencil, Span<const Placement> placements, Span<const Site> sites,
            MeshValues mesh)
{
  HWY_DYNAMIC_DISPATCH(spread_to)(stencil, placements, sites, mesh);
}

void gather(const Stencil &stencil, Span<const Placement> placements, MeshValues mesh,
            Span<Field> fields)
{
  HWY_DYNAMIC_DISPATCH(gather_from)(stencil, placements, mesh, fields);
}

}  // namespace sog2d
#endif
