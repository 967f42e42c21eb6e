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

struct alignas(64) Weights {
  double x[WIDEST_WINDOW];
  double y[WIDEST_WINDOW];
  double z[MOST_CHEBYSHEV_ORDERS];
};

/// The loops for one window width, which is known at compile time unless FIXED_WIDTH is 0.
/// A vector holds neighbouring points of a mesh row.
template <int FIXED_WIDTH>
class StencilLoops {
 public:
  explicit StencilLoops(const Stencil &stencil)
      : stencil_(stencil),
        coefficients_(stencil.window->coefficients()),
        degree_(stencil.window->degree()),
        width_(stencil.window->width()),
        planes_(stencil.chebyshev_orders > 0 ? stencil.chebyshev_orders : width_)
  {
  }

  /// Calls use(placement, weights, slopes) for each placement. Weights take a long chain of
  /// dependent steps, so they are found for a few placements at a time, whose chains overlap.
  template <bool SLOPES, typename Use>
  HWY_INLINE void for_each(Span<const Placement> placements, const Use &use) const
  {
    constexpr std::size_t BATCH = 8;
    Weights weights[BATCH];
    Weights slopes[BATCH];
    for (std::size_t first = 0; first < placements.size(); first += BATCH) {
      const std::size_t count = std::min(BATCH, placements.size() - first);
      for (std::size_t n = 0; n < count; ++n)
        evaluate<SLOPES>(placements[first + n].t, weights[n], slopes[n]);
      for (std::size_t n = 0; n < count; ++n) use(placements[first + n], weights[n], slopes[n]);
    }
  }

  HWY_INLINE void spread(const Placement &placement, const Weights &weights, double charge,
                         double *mesh) const
  {
    const D d;
    double *corner = mesh + offset_of(placement);
    for (int i = 0; i < width(); i += LANES) {
      const auto along_x = hn::Mul(hn::Load(d, weights.x + i), hn::Set(d, charge));
      for (int k = 0; k < planes_; ++k) {
        const auto in_plane = hn::Mul(along_x, hn::Set(d, weights.z[k]));
        double *row = corner + k * stencil_.plane_stride + i;
        for (int j = 0; j < width(); ++j, row += stencil_.row_stride) {
          hn::StoreU(hn::MulAdd(in_plane, hn::Set(d, weights.y[j]), hn::LoadU(d, row)), d, row);
        }
      }
    }
  }

  HWY_INLINE void gather(const Placement &placement, const Weights &weights, const Weights &slopes,
                         const double *mesh, Field &field) const
  {
    const D d;
    const double *corner = mesh + offset_of(placement);
    auto potential = hn::Zero(d), slope_x = hn::Zero(d), slope_y = hn::Zero(d),
         slope_z = hn::Zero(d);
    for (int i = 0; i < width(); i += LANES) {
      auto line = hn::Zero(d), line_y = hn::Zero(d), line_z = hn::Zero(d);
      for (int k = 0; k < planes_; ++k) {
        auto plane = hn::Zero(d), plane_y = hn::Zero(d);
        const double *row = corner + k * stencil_.plane_stride + i;
        for (int j = 0; j < width(); ++j, row += stencil_.row_stride) {
          const auto values = load_once(row);
          plane = hn::MulAdd(values, hn::Set(d, weights.y[j]), plane);
          plane_y = hn::MulAdd(values, hn::Set(d, slopes.y[j]), plane_y);
        }
        line = hn::MulAdd(plane, hn::Set(d, weights.z[k]), line);
        line_y = hn::MulAdd(plane_y, hn::Set(d, weights.z[k]), line_y);
        line_z = hn::MulAdd(plane, hn::Set(d, slopes.z[k]), line_z);
      }
      const auto along_x = hn::Load(d, weights.x + i);
      potential = hn::MulAdd(line, along_x, potential);
      slope_x = hn::MulAdd(line, hn::Load(d, slopes.x + i), slope_x);
      slope_y = hn::MulAdd(line_y, along_x, slope_y);
      slope_z = hn::MulAdd(line_z, along_x, slope_z);
    }
    const double per_t0 = total(slope_x);
    field.potential += total(potential);
    field.e[0] -= per_t0 * stencil_.t0_per_x;
    field.e[1] -= per_t0 * stencil_.t0_per_y + total(slope_y) * stencil_.t1_per_y;
    field.e[2] -= total(slope_z) * stencil_.t2_per_z;
  }

 private:
  using D = hn::CappedTag<double, (FIXED_WIDTH == 4 ? 4 : 8)>;
  static constexpr int LANES = hn::MaxLanes(D());

  static HWY_INLINE double total(hn::Vec<D> v) { return hn::GetLane(hn::SumOfLanes(D(), v)); }

  /// g++ would load a row again for each use, and rows straddle cache lines.
  static HWY_INLINE hn::Vec<D> load_once(const double *row)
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
    const hn::Vec<D> t[3] = {hn::Set(d, position[0]), hn::Set(d, position[1]),
                             hn::Set(d, position[2])};
    for (int i = 0; i < width(); i += LANES) {
      const double *row = coefficients_ + i;
      const auto leading = hn::LoadU(d, row);
      hn::Vec<D> value[3] = {leading, leading, leading};
      hn::Vec<D> slope[3] = {hn::Zero(d), hn::Zero(d), hn::Zero(d)};
      for (int step = 0; step < degree_; ++step) {
        row += WIDEST_WINDOW;
        const auto coefficient = hn::LoadU(d, row);
        for (int axis = 0; axis < 3; ++axis) {
          if constexpr (SLOPES) slope[axis] = hn::MulAdd(slope[axis], t[axis], value[axis]);
          value[axis] = hn::MulAdd(value[axis], t[axis], coefficient);
        }
      }
      const auto store = [&](const hn::Vec<D>(&from)[3], Weights &to) HWY_ATTR {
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
  const double *coefficients_;
  int degree_;
  int width_;
  int planes_;
};

/// Calls use(StencilLoops) with the loops that fit the window.
template <int WIDTH = 4, typename Use>
void with_loops(const Stencil &stencil, const Use &use)
{
  if constexpr (WIDTH > 12)
    use(StencilLoops<0>(stencil));
  else if (stencil.window->width() == WIDTH)
    use(StencilLoops<WIDTH>(stencil));
  else
    with_loops<WIDTH + 1>(stencil, use);
}

void spread_all(const Stencil &stencil, Span<const Placement> placements, Span<const Site> sites,
                double *mesh)
{
  with_loops(stencil, [=](const auto loops) HWY_ATTR {
    loops.template for_each<false>(
        placements, [&](const Placement &at, const Weights &weights, const Weights &) HWY_ATTR {
          if (const double q = sites[at.site].q; q != 0) loops.spread(at, weights, q, mesh);
        });
  });
}

void gather_all(const Stencil &stencil, Span<const Placement> placements, const double *mesh,
                Span<Field> fields)
{
  with_loops(stencil, [=](const auto loops) HWY_ATTR {
    loops.template for_each<true>(
        placements, [&](const Placement &at, const Weights &weights, const Weights &slopes)
                        HWY_ATTR { loops.gather(at, weights, slopes, mesh, fields[at.site]); });
  });
}

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sog2d {

HWY_EXPORT(spread_all);
HWY_EXPORT(gather_all);

void spread(const Stencil &stencil, Span<const Placement> placements, Span<const Site> sites,
            double *mesh)
{
  HWY_DYNAMIC_DISPATCH(spread_all)(stencil, placements, sites, mesh);
}

void gather(const Stencil &stencil, Span<const Placement> placements, const double *mesh,
            Span<Field> fields)
{
  HWY_DYNAMIC_DISPATCH(gather_all)(stencil, placements, mesh, fields);
}

}  // namespace sog2d
#endif
