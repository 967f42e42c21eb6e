// How the pairs of two clusters lie in vectors. Highway includes this file once for each
// instruction set.

#if defined(SOG2D_TILE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SOG2D_TILE_INL_H
#undef SOG2D_TILE_INL_H
#else
#define SOG2D_TILE_INL_H
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "near/cluster_grid.h"

HWY_BEFORE_NAMESPACE();
namespace sog2d::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// The pairs of some sites of one cluster with the four partners in another, site after site. A
/// tile has as many sites as fit into two vectors.
// Highway's scalar target cannot split or join vectors, so those calls go unqualified.
template <typename Real>
struct Tile {
  using D = hn::CappedTag<Real, CLUSTER * CLUSTER>;
  using V = hn::Vec<D>;
  static constexpr std::size_t LANES = hn::MaxLanes(D());
  static constexpr std::size_t SITES = std::clamp<std::size_t>(2 * LANES / CLUSTER, 1, CLUSTER);
  static constexpr std::size_t PAIRS = SITES * CLUSTER;
  static constexpr std::size_t VECTORS = PAIRS / LANES;
  /// The lanes of 128 bits, within which shuffles are cheap.
  static constexpr std::size_t BLOCK = std::min(16 / sizeof(Real), LANES);

  static HWY_INLINE V all(Real x) { return hn::Set(D(), x); }
  static HWY_INLINE void clear(V (&values)[VECTORS])
  {
    for (V &value : values) value = hn::Zero(D());
  }

  static HWY_INLINE unsigned bits_of(hn::Mask<D> mask)
  {
    std::uint8_t bytes[8] = {};
    hn::StoreMaskBits(D(), mask, bytes);
    return LANES > 8 ? bytes[0] | unsigned{bytes[1]} << 8U : bytes[0];
  }

  static HWY_INLINE void store_bits(hn::Mask<D> mask, std::uint16_t &bits)
  {
    if constexpr (LANES > 8)
      hn::StoreMaskBits(D(), mask, reinterpret_cast<std::uint8_t *>(&bits));
    else
      bits = bits_of(mask);
  }

  /// The vector that starts at a pair, where make(tag, site, first partner) gives one site's part.
  template <typename Tag, typename Make>
  static HWY_INLINE hn::Vec<Tag> joined(Tag d, std::size_t pair, const Make &make)
  {
    if constexpr (hn::MaxLanes(Tag()) <= CLUSTER) {
      return make(d, pair / CLUSTER, pair % CLUSTER);
    } else {
      const hn::Half<Tag> half;
      return Combine(d, joined(half, pair + hn::MaxLanes(half), make), joined(half, pair, make));
    }
  }

  /// The v-th vector of a tile, from a value for each site.
  template <typename T>
  static HWY_INLINE auto of_sites(const T *values, std::size_t v)
  {
    return joined(hn::Rebind<T, D>(), v * LANES,
                  [=](auto d, std::size_t site, std::size_t /*partner*/)
                      HWY_ATTR { return hn::Set(d, values[site]); });
  }

  /// From a value for each partner.
  template <typename T>
  static HWY_INLINE auto of_partners(const T *values, std::size_t v)
  {
    if constexpr (LANES > CLUSTER && sizeof(T) == sizeof(float))
      return hn::LoadDup128(hn::Rebind<T, D>(), values);
    else
      return joined(hn::Rebind<T, D>(), v * LANES,
                    [=](auto d, std::size_t /*site*/, std::size_t partner)
                        HWY_ATTR { return hn::Load(d, values + partner); });
  }

  /// From a value for each partner at `offset` in each site's own table.
  static HWY_INLINE V of_pairs(const Real *const *tables, std::size_t offset, std::size_t v)
  {
    return joined(D(), v * LANES, [=](auto d, std::size_t site, std::size_t partner) HWY_ATTR {
      return hn::Load(d, tables[site] + offset + partner);
    });
  }

  /// In each block, one lane of that block of each of the `rows`.
  static HWY_INLINE V column_of(const V (&rows)[BLOCK], std::size_t lane)
  {
    if constexpr (BLOCK == 1) {
      return rows[0];
    } else {
      const auto zip = [](bool is_upper, V even, V odd) HWY_ATTR {
        return is_upper ? InterleaveUpper(D(), even, odd) : InterleaveLower(D(), even, odd);
      };
      if constexpr (BLOCK == 2)
        return zip(lane, rows[0], rows[1]);
      else
        return zip(lane % 2, zip(lane / 2, rows[0], rows[2]), zip(lane / 2, rows[1], rows[3]));
    }
  }

  /// Adds to each partner its sum over the sites.
  static HWY_INLINE void add_to_partners(const V (&values)[VECTORS], Real *to)
  {
    if constexpr (LANES < CLUSTER)
      for (std::size_t v = 0; v < VECTORS; ++v) add_folded(D(), values[v], to + v * LANES);
    else
      add_folded(D(), VECTORS == 1 ? values[0] : values[0] + values[VECTORS - 1], to);
  }

  /// Three runs of a value for each partner, and whatever else fills the last vector.
  using Runs = V[(3 * CLUSTER - 1) / LANES + 1];

  /// Sums over the sites the products of some factors with each of three values.
  static HWY_INLINE void fold_products(const V (&factors)[VECTORS], const V (&values)[3][VECTORS],
                                       Runs &runs)
  {
    constexpr std::size_t PARTS = std::max<std::size_t>(CLUSTER / LANES, 1);  // of a run
    V sums[3 * PARTS];
    for (std::size_t run = 0; run < 3; ++run)
      for (std::size_t v = 0; v < VECTORS; ++v) {
        V &sum = sums[run * PARTS + v % PARTS];
        sum = v < PARTS ? factors[v] * values[run][v] : hn::MulAdd(factors[v], values[run][v], sum);
      }
    // Each half of the result is the sum of the halves of one vector.
    const auto halved = [](auto low, auto high) HWY_ATTR {
      return ConcatUpperLower(D(), high, low) + ConcatLowerUpper(D(), high, low);
    };
    if constexpr (LANES <= CLUSTER) {
      for (std::size_t n = 0; n < 3 * PARTS; ++n) runs[n] = sums[n];
    } else if constexpr (LANES == 2 * CLUSTER) {
      runs[0] = halved(sums[0], sums[1]), runs[1] = halved(sums[2], sums[2]);
    } else {
      const V even = halved(sums[0], sums[2]), odd = halved(sums[1], sums[1]);
      runs[0] = OddEvenBlocks(odd, even) + SwapAdjacentBlocks(OddEvenBlocks(even, odd));
    }
  }

  static HWY_INLINE void add_runs(const Runs &runs, Real *to)
  {
    for (const V &values : runs) hn::Store(hn::Load(D(), to) + values, D(), to), to += LANES;
  }

  /// Adds to each site a multiple of its sum over the partners.
  static HWY_INLINE void add_to_sites(const V (&values)[VECTORS], Real factor, Real *to)
  {
    HWY_ALIGN Real pairs[PAIRS];
    for (std::size_t v = 0; v < VECTORS; ++v) hn::Store(values[v], D(), pairs + v * LANES);
    for (std::size_t site = 0; site < SITES; ++site) {
      const Real *of_site = pairs + site * CLUSTER;
      to[site] += factor * ((of_site[0] + of_site[1]) + (of_site[2] + of_site[3]));
    }
  }

  static HWY_INLINE Real sum_of(V values) { return hn::GetLane(hn::SumOfLanes(D(), values)); }

 private:
  template <typename Tag>
  static HWY_INLINE void add_folded(Tag d, hn::Vec<Tag> values, Real *to)
  {
    if constexpr (hn::MaxLanes(Tag()) <= CLUSTER) {
      hn::Store(hn::Load(d, to) + values, d, to);
    } else {
      const hn::Half<Tag> half;
      add_folded(half, LowerHalf(half, values) + UpperHalf(half, values), to);
    }
  }
};

/// The sites of a tile, from which the places of partners are measured. Places are runs of CLUSTER
/// values in x, y and z.
template <typename Real, typename Place>
class Origin {
 public:
  using T = Tile<Real>;
  using V = typename T::V;

  HWY_INLINE explicit Origin(const Place *first_site)
  {
    for (std::size_t axis = 0; axis < 3; ++axis)
      for (std::size_t v = 0; v < T::VECTORS; ++v)
        sites_[axis][v] = T::of_sites(first_site + axis * CLUSTER, v);
  }

  [[nodiscard]] HWY_INLINE V offset(const Place *partners, std::size_t axis, std::size_t v) const
  {
    const auto difference = sites_[axis][v] - T::of_partners(partners + axis * CLUSTER, v);
    if constexpr (std::is_integral_v<Place>)
      return hn::ConvertTo(typename T::D(), difference);
    else
      return difference;
  }

  [[nodiscard]] HWY_INLINE V distance2(const Place *partners, std::size_t v) const
  {
    const V x = offset(partners, 0, v), y = offset(partners, 1, v), z = offset(partners, 2, v);
    return hn::MulAdd(z, z, hn::MulAdd(y, y, x * x));
  }

 private:
  hn::Vec<hn::Rebind<Place, typename T::D>> sites_[3][T::VECTORS];
};

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
