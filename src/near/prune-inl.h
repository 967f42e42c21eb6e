// Cuts a row of the list down to the tiles that hold a pair inside the cutoff now. This is done in
// every step, so no short list can go stale. Highway includes this file once for each instruction
// set.

#if defined(SOG2D_PRUNE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SOG2D_PRUNE_INL_H
#undef SOG2D_PRUNE_INL_H
#else
#define SOG2D_PRUNE_INL_H
#endif

#include "near/marks-inl.h"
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

  static constexpr std::size_t MOST_TILES = 128;
  /// Loops may take this many tiles at once, and so run past the last. They then meet a spare one.
  static constexpr std::size_t GROUP = std::max<std::size_t>(4 / T::VECTORS, 1);
  using Values = V[MOST_TILES + 1][T::VECTORS];
  /// Some tiles, by their numbers.
  using Tiles = Span<const std::uint8_t>;

  explicit Batch(const PackedSites<Real> &sites) : sites_(sites)
  {
    for (std::size_t v = 0; v < T::VECTORS; ++v) r2[SPARE][v] = T::all(sites.most_handicap);
    for (auto &of_tile : force_over_r) T::clear(of_tile);
  }

  /// For the sites from the packed index `own` on, and the squares of their longest and shortest
  /// cutoffs.
  HWY_INLINE void fill(std::size_t own, Span<const PairList::Entry> entries, Real longest2,
                       Real shortest2)
  {
    cutoffs2_ = {longest2, shortest2};
    shortest2 < longest2 ? measure<2>(own, entries) : measure<1>(own, entries);
  }

  /// Those with a pair inside the longest cutoff.
  [[nodiscard]] Tiles tiles() const { return {kept_[0], counts_[0]}; }
  /// At least those with a pair inside this one.
  [[nodiscard]] Tiles tiles_within(Real cutoff2) const
  {
    return cutoff2 < cutoffs2_[0] && cutoff2 <= cutoffs2_[1] ? Tiles(kept_[1], counts_[1])
                                                             : tiles();
  }

  /// Calls use(number, index) for each. Both are read some turns ahead, or the processor would hold
  /// back each turn's loads until it knows where the last one stores.
  template <typename Use>
  HWY_INLINE void for_each(const Tiles tiles, const Use &use) const
  {
    std::size_t numbers[4] = {tiles[0], tiles[1], tiles[2]};
    std::size_t indices[3] = {index[numbers[0]], index[numbers[1]]};
    for (std::size_t k = 0; k < tiles.size(); ++k) {
      numbers[3] = tiles[k + 3], indices[2] = index[numbers[2]];
      use(numbers[0], indices[0]);
      numbers[0] = numbers[1], numbers[1] = numbers[2], numbers[2] = numbers[3];
      indices[0] = indices[1], indices[1] = indices[2];
    }
  }

  Values r2;
  Values force_over_r;
  Values energy;
  std::uint32_t index[MOST_TILES + 1] = {};  ///< of the partners, in the packed sites

 private:
  static constexpr std::size_t SPARE = MOST_TILES;

  static constexpr std::size_t ROOM = MOST_TILES + MARKS_AT_ONCE;

  static HWY_INLINE V with_handicap(V ticks2, V tick2, const PairList::Entry &entry,
                                    std::size_t first, const Real *handicaps, V least, V most)
  {
    if constexpr (T::LANES > PackedSites<Real>::HANDICAP_LANES) {
      const auto listed = hn::LoadMaskBits(typename T::D(), entry.bytes_of_pairs());
      return hn::MulAdd(ticks2, tick2, hn::IfThenElse(listed, least, most));
    } else {
      const Real *handicap = PackedSites<Real>::handicaps_for(handicaps, entry.pairs, first);
      return hn::MulAdd(ticks2, tick2, hn::Load(typename T::D(), handicap));
    }
  }

  // No store's place depends on a distance, as later loads may have to wait until that is known.
  template <std::size_t CUTOFFS>
  HWY_NOINLINE void measure(std::size_t own, Span<const PairList::Entry> entries)
  {
    const Place *places = sites_.places.data();
    const Origin<Real, Place> origin(places + own);
    const V tick2 = T::all(static_cast<Real>(square(sites_.tick)));
    const V cutoffs2[2] = {T::all(cutoffs2_[0]), T::all(cutoffs2_[1])};
    const Real *handicaps = sites_.handicaps.data();
    const V most = T::all(sites_.most_handicap), least = T::all(sites_.least_handicap);
    const std::size_t first_pair = own % CLUSTER / T::SITES * T::PAIRS;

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
      for (std::size_t g = 0; g < GROUP; ++g) {
        V closest2 = most;
        for (std::size_t v = 0; v < T::VECTORS; ++v) {
          const V whole = r2[first + g][v] = with_handicap(
              found[g][v], tick2, group[g], first_pair + v * T::LANES, handicaps, least, most);
          closest2 = v == 0 ? whole : hn::Min(closest2, whole);
        }
        index[first + g] = partners[g];
        for (std::size_t c = 0; c < CUTOFFS; ++c)
          T::store_bits(closest2 < cutoffs2[c], within_[c][first + g]);
      }
    }
    for (std::size_t c = 0; c < CUTOFFS; ++c) {
      counts_[c] = list_marked(within_[c], entries.size(), kept_[c]);
      std::fill_n(kept_[c] + counts_[c], MARKS_AT_ONCE, SPARE);
    }
  }

  const PackedSites<Real> &sites_;
  // For the longest cutoff, and for the shortest.
  std::array<Real, 2> cutoffs2_{};
  std::array<std::size_t, 2> counts_{};
  std::uint16_t within_[2][ROOM] = {};  // for each tile, some bit if it has a pair inside
  std::uint8_t kept_[2][ROOM] = {};
};

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
