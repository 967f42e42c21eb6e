// Cuts a row of the list down to the tiles that hold a pair inside the cutoff now. This is done in
// every step, so no short list can go stale. Highway includes this file once for each instruction
// set.

#if defined(SOG2D_PRUNE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SOG2D_PRUNE_INL_H
#undef SOG2D_PRUNE_INL_H
#else
#define SOG2D_PRUNE_INL_H
#endif

#include "near/packed_sites.h"
#include "near/tile-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sog2d::HWY_NAMESPACE {

/// The tiles of some sites with some entries of their row, few enough to stay in the first cache.
template <typename Real>
class Batch {
 public:
  using T = Tile<Real>;
  using V = typename T::V;
  using Place = typename PackedSites<Real>::Place;

  static constexpr std::size_t MOST_TILES = 120;
  /// Loops may take this many tiles at once, and so run past the last. They then meet a spare one.
  static constexpr std::size_t GROUP = std::max<std::size_t>(4 / T::VECTORS, 1);
  using Values = V[MOST_TILES + 1][T::VECTORS];
  /// Some tiles, by their numbers.
  using Tiles = Span<const std::uint32_t>;

  explicit Batch(const PackedSites<Real> &sites) : sites_(sites)
  {
    for (std::size_t v = 0; v < T::VECTORS; ++v) r2[SPARE][v] = T::all(sites.most_handicap);
    for (auto &of_tile : force_over_r) T::clear(of_tile);
  }

  /// For the sites from the packed index `own` on.
  HWY_NOINLINE void fill(std::size_t own, Span<const PairList::Entry> entries, Real cutoff2)
  {
    const Place *places = sites_.places.data();
    const Origin<Real, Place> origin(places + own);
    const V tick2 = T::all(static_cast<Real>(square(sites_.tick)));
    const Real *handicaps = sites_.handicaps.data();
    const V most = T::all(sites_.most_handicap), least = T::all(sites_.least_handicap);
    const unsigned shift = T::SITES == CLUSTER ? 0 : own % CLUSTER * CLUSTER;

    // No store's place depends on a distance, as later loads may have to wait until that is known.
    for (std::size_t first = 0; first < entries.size(); first += GROUP) {
      const PairList::Entry *group = entries.data() + first;
      std::size_t partners[GROUP];
      V found[GROUP][T::VECTORS];
      for (std::size_t g = 0; g < GROUP; ++g)
        partners[g] = std::size_t{group[g].cluster} * PackedSites<Real>::STRIDE;
      for (std::size_t axis = 0; axis < 3; ++axis)
        for (std::size_t g = 0; g < GROUP; ++g)
          for (std::size_t v = 0; v < T::VECTORS; ++v) {
            const V offset = origin.offset(places + partners[g], axis, v);
            found[g][v] = axis == 0 ? offset * offset : hn::MulAdd(offset, offset, found[g][v]);
          }
      for (std::size_t g = 0; g < GROUP; ++g)
        for (std::size_t v = 0; v < T::VECTORS; ++v) {
          if constexpr (T::LANES > PackedSites<Real>::HANDICAP_LANES) {
            const auto listed = hn::LoadMaskBits(typename T::D(), group[g].bytes_of_pairs());
            found[g][v] = hn::MulAdd(found[g][v], tick2, hn::IfThenElse(listed, least, most));
          } else {
            const Real *handicap =
                PackedSites<Real>::handicaps_for(handicaps, group[g].pairs >> shift, v * T::LANES);
            found[g][v] = hn::MulAdd(found[g][v], tick2, hn::Load(typename T::D(), handicap));
          }
        }
      for (std::size_t g = 0; g < GROUP; ++g) {
        for (std::size_t v = 0; v < T::VECTORS; ++v) r2[first + g][v] = found[g][v];
        index[first + g] = partners[g];
        is_within_[first + g] = has_pair_within(found[g], cutoff2);
      }
    }
    cutoff2_ = cutoff2;
    count_ = keep(
        entries.size(), [](std::size_t n) { return n; }, kept_);
  }

  /// Those with a pair inside the cutoff.
  [[nodiscard]] Tiles tiles() const { return {kept_, count_}; }

  /// Inside that one or a shorter one. They last until the next call.
  HWY_INLINE Tiles tiles_within(Real cutoff2)
  {
    if (cutoff2 == cutoff2_) return tiles();
    const Tiles all = tiles();
    for (std::size_t n = 0; n < all.size(); ++n)
      is_within_[n] = has_pair_within(r2[all[n]], cutoff2);
    return {some_, keep(
                       all.size(), [=](std::size_t n) { return all[n]; }, some_)};
  }

  Values r2;
  Values force_over_r;
  Values energy;
  std::uint32_t index[MOST_TILES + 1] = {};  ///< of the partners, in the packed sites

 private:
  static constexpr std::size_t SPARE = MOST_TILES;

  static HWY_INLINE bool has_pair_within(const V (&r2)[T::VECTORS], Real cutoff2)
  {
    V least = r2[0];
    for (std::size_t v = 1; v < T::VECTORS; ++v) least = hn::Min(least, r2[v]);
    return !hn::AllFalse(typename T::D(), least < T::all(cutoff2));
  }

  template <typename Number>
  HWY_INLINE std::size_t keep(std::size_t count, const Number &number_of, std::uint32_t *to) const
  {
    std::size_t kept = 0;
    for (std::size_t n = 0; n < count; ++n) to[kept] = number_of(n), kept += is_within_[n] ? 1 : 0;
    std::fill_n(to + kept, GROUP, SPARE);
    return kept;
  }

  const PackedSites<Real> &sites_;
  Real cutoff2_ = 0;
  std::size_t count_ = 0;
  bool is_within_[MOST_TILES] = {};
  std::uint32_t kept_[MOST_TILES + GROUP] = {};
  std::uint32_t some_[MOST_TILES + GROUP] = {};
};

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
