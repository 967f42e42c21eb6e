#include "far/stray_pairs.h"

#include <vector>

#include "support/vector_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "far/stray_pairs.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sog2d::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, 8>;
using V = hn::Vec<Tag>;

HWY_INLINE V polynomial(const std::vector<double> &monomials, V t)
{
  V sum = hn::Zero(Tag());
  for (std::size_t n = monomials.size(); n-- > 0;)
    sum = hn::MulAdd(sum, t, hn::Set(Tag(), monomials[n]));
  return sum;
}

/// Sets the far field, and minus its slope over r.
HWY_INLINE void far_field_at(const NearTable &table, V r2, V &value, V &push)
{
  const Tag d;
  const V cutoff2 = hn::Set(d, table.cutoff2());
  const V inverse2 = hn::Div(hn::Set(d, 1), hn::Max(r2, cutoff2));
  value = table.law() == Law::COULOMB ? hn::Sqrt(inverse2)
                                      : hn::Mul(inverse2, hn::Mul(inverse2, inverse2));
  push = hn::Mul(hn::Set(d, power_of(table.law())), hn::Mul(value, inverse2));
  const auto is_inside = hn::Lt(r2, cutoff2);
  if (hn::AllFalse(d, is_inside)) return;
  const V t = hn::MulSub(hn::Min(r2, cutoff2), hn::Set(d, 2 / table.cutoff2()), hn::Set(d, 1));
  value = hn::IfThenElse(is_inside, polynomial(table.value_coefficients(), t), value);
  push = hn::IfThenElse(is_inside, hn::Neg(polynomial(table.slope_coefficients(), t)), push);
}

void add_pairs_with(const NearTable &table, Span<const Site> strays, SiteBlock &block,
                    Field *at_strays)
{
  const Tag d;
  for (const Site &stray : strays) {
    const V charge = hn::Set(d, stray.q);
    V ex = hn::Zero(d), ey = hn::Zero(d), ez = hn::Zero(d), potential = hn::Zero(d);
    for (std::size_t i = 0; i < block.count; i += hn::Lanes(d)) {
      const V dx = hn::Sub(hn::Set(d, stray.x), hn::Load(d, &block.x[i]));
      const V dy = hn::Sub(hn::Set(d, stray.y), hn::Load(d, &block.y[i]));
      const V dz = hn::Sub(hn::Set(d, stray.z), hn::Load(d, &block.z[i]));
      V value, push;
      far_field_at(table, hn::MulAdd(dx, dx, hn::MulAdd(dy, dy, hn::Mul(dz, dz))), value, push);

      const V q = hn::Load(d, &block.q[i]), on_stray = hn::Mul(q, push);
      ex = hn::MulAdd(on_stray, dx, ex), ey = hn::MulAdd(on_stray, dy, ey);
      ez = hn::MulAdd(on_stray, dz, ez), potential = hn::MulAdd(q, value, potential);

      const auto add_to = [&](SiteBlock::Column &sums, V a, V b) HWY_ATTR {
        hn::Store(hn::MulAdd(a, b, hn::Load(d, &sums[i])), d, &sums[i]);
      };
      const V on_block = hn::Neg(hn::Mul(charge, push));
      add_to(block.ex, on_block, dx), add_to(block.ey, on_block, dy);
      add_to(block.ez, on_block, dz), add_to(block.potential, charge, value);
    }
    const auto total = [&](V v) HWY_ATTR { return hn::GetLane(hn::SumOfLanes(d, v)); };
    (at_strays++)->add(1, {{total(ex), total(ey), total(ez)}, total(potential)});
  }
}

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sog2d {

HWY_EXPORT(add_pairs_with);

void add_stray_pairs(const NearTable &table, Span<const Site> strays, SiteBlock &block,
                     Field *at_strays)
{
  HWY_DYNAMIC_DISPATCH(add_pairs_with)(table, strays, block, at_strays);
}

}  // namespace sog2d
#endif
