// Cuts a row of the list down to the vectors that hold a pair inside the cutoff now. This is done
// in every step, so no short list can go stale. Highway includes this file once for each
// instruction set.

#if defined(SOG2D_PRUNE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SOG2D_PRUNE_INL_H
#undef SOG2D_PRUNE_INL_H
#else
#define SOG2D_PRUNE_INL_H
#endif

#include <hwy/highway.h>

#include <cstddef>
#include <cstdint>

#include "near/packed_sites.h"

HWY_BEFORE_NAMESPACE();
namespace sog2d::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// One site, from which the places of others are measured.
template <typename Real>
class Origin {
 public:
  using D = hn::CappedTag<Real, CLUSTER>;
  using V = hn::Vec<D>;
  using Place = typename PackedSites<Real>::Place;

  HWY_INLINE Origin(const PackedSites<Real> &sites, std::size_t index)
      : places_(sites.places.data())
  {
    for (std::size_t c = 0; c < 3; ++c) own_[c] = hn::Set(Places(), places_[index + c * CLUSTER]);
  }

  /// From the sites at an index to this one, in ticks.
  [[nodiscard]] HWY_INLINE V offset(std::size_t index, std::size_t axis) const
  {
    const auto difference = own_[axis] - hn::Load(Places(), places_ + index + axis * CLUSTER);
    if constexpr (std::is_integral_v<Place>)
      return hn::ConvertTo(D(), difference);
    else
      return difference;
  }

 private:
  using Places = hn::Rebind<Place, D>;

  const Place *places_;
  hn::Vec<Places> own_[3];
};

/// Vectors of partners of one site, few enough to stay in the first cache.
template <typename Real>
struct Batch {
  using D = hn::CappedTag<Real, CLUSTER>;
  using V = hn::Vec<D>;
  static constexpr std::size_t LANES = hn::MaxLanes(D());
  static constexpr std::size_t MOST_ENTRIES = 16 * LANES;
  /// Loops may take this many vectors at once, and so run past the count.
  static constexpr std::size_t GROUP = 4;
  static constexpr std::size_t ROOM = MOST_ENTRIES * CLUSTER / LANES + GROUP;

  std::size_t count = 0;
  std::uint32_t index[ROOM] = {};  ///< into the packed sites
  V r2[ROOM] = {};
  V force_over_r[ROOM] = {};
  V energy[ROOM] = {};
};

template <typename Real>
HWY_INLINE void prune(const PackedSites<Real> &sites, const Origin<Real> &origin,
                      Span<const PairList::Entry> entries, Real cutoff2, Batch<Real> &batch)
{
  const typename Batch<Real>::D d;
  const auto tick2 = hn::Set(d, static_cast<Real>(square(sites.tick)));
  const Real *handicaps = sites.handicaps.data();
  std::size_t count = 0;
  for (const PairList::Entry entry : entries)
    for (std::size_t lane = 0; lane < CLUSTER; lane += Batch<Real>::LANES) {
      const std::size_t index = (entry >> PairList::LANE_BITS) * PackedSites<Real>::STRIDE + lane;
      const auto dx = origin.offset(index, 0), dy = origin.offset(index, 1),
                 dz = origin.offset(index, 2);
      const auto handicap = hn::Load(d, handicaps + (entry & PairList::LANES) * CLUSTER + lane);
      const auto r2 = hn::MulAdd(hn::MulAdd(dx, dx, hn::MulAdd(dy, dy, dz * dz)), tick2, handicap);
      batch.r2[count] = r2;
      batch.index[count] = static_cast<std::uint32_t>(index);
      count += hn::AllFalse(d, r2 < hn::Set(d, cutoff2)) ? 0 : 1;
    }
  batch.count = count;
  for (std::size_t n = count; n < count + Batch<Real>::GROUP - 1; ++n)
    batch.index[n] = 0, batch.r2[n] = hn::Set(d, handicaps[0]);
}

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
