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

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <type_traits>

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

  Batch() {}  // on ARM, g++ compiles an implicit one for the wrong instruction set

  std::size_t count = 0;
  std::uint32_t index[ROOM] = {};  ///< into the packed sites
  V r2[ROOM] = {};
  V force_over_r[ROOM] = {};
  V energy[ROOM] = {};
};

/// Several vectors are measured at once, so that their chains of dependent steps overlap.
template <typename Real, std::size_t COUNT>
struct Measured {
  std::size_t index[COUNT];
  typename Batch<Real>::V r2[COUNT];
};

template <typename Real>
HWY_INLINE void prune(const PackedSites<Real> &sites, const Origin<Real> &origin,
                      Span<const PairList::Entry> entries, Real cutoff2, Batch<Real> &batch)
{
  constexpr std::size_t LANES = Batch<Real>::LANES;
  const typename Batch<Real>::D d;
  const auto tick2 = hn::Set(d, static_cast<Real>(square(sites.tick)));
  const Real *handicaps = sites.handicaps.data();
  std::size_t count = 0;
  const auto measure = [&](const PairList::Entry *first, auto vectors) HWY_ATTR {
    const auto entry = [&](std::size_t n) { return first[n * LANES / CLUSTER]; };
    Measured<Real, vectors> measured;
    auto &[index, r2] = measured;
    for (std::size_t n = 0; n < vectors; ++n) {
      index[n] =
          (entry(n) >> PairList::LANE_BITS) * PackedSites<Real>::STRIDE + n * LANES % CLUSTER;
      asm("" : "+r"(index[n]));  // or g++ works it out again for each use
    }
    for (std::size_t axis = 0; axis < 3; ++axis)
      for (std::size_t n = 0; n < vectors; ++n) {
        const auto offset = origin.offset(index[n], axis);
        r2[n] = axis == 0 ? offset * offset : hn::MulAdd(offset, offset, r2[n]);
      }
    for (std::size_t n = 0; n < vectors; ++n) {
      const Real *handicap =
          handicaps + (entry(n) & PairList::LANES) * CLUSTER + n * LANES % CLUSTER;
      r2[n] = hn::MulAdd(r2[n], tick2, hn::Load(d, handicap));
    }
    return measured;
  };
  const auto keep = [&](const auto &measured) HWY_ATTR {
    for (std::size_t n = 0; n < std::size(measured.index); ++n) {
      batch.r2[count] = measured.r2[n];
      batch.index[count] = static_cast<std::uint32_t>(measured.index[n]);
      count += hn::AllFalse(d, measured.r2[n] < hn::Set(d, cutoff2)) ? 0 : 1;
    }
  };
  constexpr std::size_t AT_ONCE = std::max<std::size_t>(LANES / 2, 1);
  constexpr std::integral_constant<std::size_t, AT_ONCE * CLUSTER / LANES> SEVERAL;
  const PairList::Entry *entry = entries.begin();
  if (entries.size() >= AT_ONCE) {
    // Each group is kept one turn late, as loads may wait until the places of all earlier stores
    // are known.
    auto waiting = measure(entry, SEVERAL);
    for (entry += AT_ONCE; entry + AT_ONCE <= entries.end(); entry += AT_ONCE) {
      const auto next = measure(entry, SEVERAL);
      keep(waiting);
      for (std::size_t n = 0; n < SEVERAL; ++n)  // or g++ copies them through memory
        waiting.index[n] = next.index[n], waiting.r2[n] = next.r2[n];
    }
    keep(waiting);
  }
  for (; entry < entries.end(); ++entry)
    keep(measure(entry, std::integral_constant<std::size_t, CLUSTER / LANES>()));
  batch.count = count;
  for (std::size_t n = count; n < count + Batch<Real>::GROUP - 1; ++n)
    batch.index[n] = 0, batch.r2[n] = hn::Set(d, handicaps[0]);
}

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
