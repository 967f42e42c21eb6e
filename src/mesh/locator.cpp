#include "mesh/locator.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "support/vector_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "mesh/locator.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sog2d::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Returns the lowest and the highest of the first points. A vector holds one value for each axis.
Brick place_along(const Locator::Axes &given, Span<const Site> sites, Span<Placement> placements)
{
  const hn::CappedTag<double, 4> d;
  const hn::Rebind<std::int32_t, decltype(d)> whole;
  constexpr std::size_t LANES = hn::MaxLanes(d);
  const Locator::Axes axes = given;  // a copy, which no store can change
  alignas(32) Locator::PerAxis lows{1e9, 1e9, 1e9}, highs{-1e9, -1e9, -1e9};
  for (std::size_t i = 0; i < placements.size(); ++i) {
    prefetch_ahead({placements.data(), placements.size()}, i, sites);
    Placement &placement = placements[i];
    const Vec3 site = minus(sites[placement.site].position(), axes.middle);
    alignas(32) Locator::PerAxis t;
    alignas(16) std::array<std::int32_t, 4> firsts;
    for (std::size_t a = 0; a < 3; a += LANES) {
      const auto of = [=](const Locator::PerAxis &values)
                          HWY_ATTR { return hn::LoadU(d, &values[a]); };
      auto position = of(axes.offset);
      for (int c = 0; c < 3; ++c)
        position = hn::MulAdd(of(axes.cells_per_length[c]), hn::Set(d, site[c]), position);
      auto first = hn::Min(hn::Max(hn::Floor(position), of(axes.least)), of(axes.most));
      const auto fraction = position - first;
      hn::Store(fraction + fraction - hn::Set(d, 1), d, &t[a]);
      const auto periods =
          hn::Floor(hn::MulAdd(first, of(axes.per_period), of(axes.periods_at_zero)));
      first = hn::NegMulAdd(periods, of(axes.period), first);
      hn::Store(hn::DemoteTo(whole, first), whole, &firsts[a]);
      hn::Store(hn::Min(of(lows), first), d, &lows[a]),
          hn::Store(hn::Max(of(highs), first), d, &highs[a]);
    }
    placement.t = {t[0], t[1], t[2]}, placement.first = {firsts[0], firsts[1], firsts[2]};
  }
  Brick ends;
  for (int a = 0; a < 3; ++a)
    ends.lo[a] = static_cast<int>(lows[a]), ends.hi[a] = static_cast<int>(highs[a]);
  return ends;
}

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sog2d {

HWY_EXPORT(place_along);

Locator::Locator(const MeshShape &shape, const MeshFrame &frame, const Subdomain &subdomain,
                 int window_width)
{
  for (int a = 0; a < 3; ++a) {
    const int size = shape.size[a];
    const bool is_layered = a == 2 && shape.has_layers;
    touched_[a] = is_layered ? size : window_width;
    Vec3 gradient{};
    if (frame.cell.is_open(a)) {
      gradient[a] = 1 / (is_layered ? shape.covered[a] : shape.spacing[a]);
      axes_.middle[a] = frame.middle[a];
      axes_.offset[a] = gradient[a] * shape.covered[a] / 2;
      axes_.most[a] = size - touched_[a];
      first_points_[a] = {0, axes_.most[a]};
    } else {
      gradient = frame.cell.reciprocal(a);
      for (int c = 0; c < 3; ++c) gradient[c] *= size;
      axes_.offset[a] = -std::remainder(dot(gradient, frame.anchor), 1.0);
      axes_.least[a] = -Interval::FAR, axes_.most[a] = Interval::FAR;
      const double lowest = std::round((subdomain.lo[a] + subdomain.hi[a] - 1) / 2 * size);
      first_points_[a] = {lowest, lowest + size - 1};
      axes_.period[a] = size, axes_.per_period[a] = 1.0 / size;
      axes_.periods_at_zero[a] = (0.5 - lowest) / size;  // clear of rounding
    }
    for (int c = 0; c < 3; ++c) axes_.cells_per_length[c][a] = gradient[c];
  }
}

Brick Locator::place(Span<const Site> sites, Span<Placement> placements) const
{
  if (placements.empty()) return {};
  Brick touched = HWY_DYNAMIC_DISPATCH(place_along)(axes_, sites, placements);
  for (int axis = 0; axis < 3; ++axis) touched.hi[axis] += touched_[axis];
  return touched;
}

}  // namespace sog2d
#endif
