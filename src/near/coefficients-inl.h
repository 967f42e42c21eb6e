// Gives each pair of a tile its coefficients. Highway includes this file once for each instruction
// set.

#if defined(SOG2D_COEFFICIENTS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SOG2D_COEFFICIENTS_INL_H
#undef SOG2D_COEFFICIENTS_INL_H
#else
#define SOG2D_COEFFICIENTS_INL_H
#endif

#include <algorithm>
#include <array>

#include "near/packed_coefficients.h"
#include "near/tile-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sog2d::HWY_NAMESPACE {

/// Those of one row's sites. If one of them has no table, the row gets a palette, which is small
/// enough for the first cache: a tile for each kind of partner, whose blocks of 128 bits each hold
/// some columns of their site's record. Further columns have further tiles.
template <typename Real>
class RowCoefficients {
 public:
  using T = Tile<Real>;

  explicit RowCoefficients(const PackedCoefficients<Real> &packed) : packed_(packed) {}

  /// For the sites from a slot on.
  HWY_INLINE void start_row(std::size_t slot, Span<const PairList::Entry> entries)
  {
    for (std::size_t site = 0; site < T::SITES; ++site)
      tables_[site] = packed_.table_of(slot + site);
    has_palette_ = std::count(tables_.begin(), tables_.end(), nullptr) > 0;
    if (has_palette_) fill_palette(slot, entries);
  }

  /// Calls use(look_up), where look_up(index, v, column) gives each pair its coefficient.
  template <typename Use>
  HWY_INLINE void with_look_up(const Use &use) const
  {
    const auto tables = tables_;  // a copy, which no store can change
    const auto offset_of = [count = packed_.columns()](std::size_t index, std::size_t column) {
      return PackedCoefficients<Real>::offset_of(index, count, column);
    };
    if (has_palette_)
      use([palette = palette_.data(), kinds = packed_.kinds(), stride = palette_stride()](
              std::size_t index, std::size_t v, std::size_t column) HWY_ATTR {
        return of_kinds(palette + column / BLOCK * stride, kinds + index / CLUSTER, v,
                        column % BLOCK);
      });
    else if (T::LANES <= CLUSTER || !std::equal(tables.begin() + 1, tables.end(), tables.begin()))
      use([&](std::size_t index, std::size_t v, std::size_t column)
              HWY_ATTR { return T::of_pairs(tables.data(), offset_of(index, column), v); });
    else if constexpr (T::LANES > CLUSTER)
      use([&](std::size_t index, std::size_t v, std::size_t column)
              HWY_ATTR { return T::of_partners(tables[0] + offset_of(index, column), v); });
  }

 private:
  using D = typename T::D;
  using V = typename T::V;
  static constexpr std::size_t BLOCK = T::BLOCK;
  static_assert(PackedCoefficients<Real>::BLOCK % BLOCK == 0);

  [[nodiscard]] std::size_t palette_stride() const { return packed_.kind_count() * T::PAIRS; }

  /// A column of the partners' tiles. Highway's scalar target has no blocks, so that call goes
  /// unqualified.
  static HWY_INLINE V of_kinds(const Real *tiles, const std::uint32_t *kinds, std::size_t v,
                               std::size_t column)
  {
    const auto of = [=](std::size_t partner) HWY_ATTR {
      return hn::Load(D(),
                      tiles + kinds[(v * T::LANES + partner) % CLUSTER] * T::PAIRS + v * T::LANES);
    };
    V rows[BLOCK];
    for (std::size_t lane = 0; lane < BLOCK; ++lane)
      if constexpr (BLOCK < std::min(T::LANES, CLUSTER))  // a site's partners take two blocks
        rows[lane] = OddEvenBlocks(of(lane + BLOCK), of(lane));
      else
        rows[lane] = of(lane);
    return T::column_of(rows, column);
  }

  HWY_NOINLINE void fill_palette(std::size_t slot, Span<const PairList::Entry> entries)
  {
    const std::size_t blocks = (packed_.columns() + BLOCK - 1) / BLOCK, stride = palette_stride();
    palette_.resize(blocks * stride);
    std::array<const Real *, T::SITES> records;
    for (std::size_t site = 0; site < T::SITES; ++site)
      records[site] = packed_.records_of(slot + site);
    const auto fill = [=, palette = palette_.data(),
                       length = packed_.record_length()](std::size_t kind) HWY_ATTR {
      for (std::size_t block = 0; block < blocks; ++block) {
        const auto of_site = [&](auto d, std::size_t site, std::size_t /*partner*/) HWY_ATTR {
          return hn::LoadDup128(d, records[site] + kind * length + block * BLOCK);
        };
        for (std::size_t pair = 0; pair < T::PAIRS; pair += T::LANES)
          hn::Store(T::joined(D(), pair, of_site), D(),
                    palette + block * stride + kind * T::PAIRS + pair);
      }
    };
    if (packed_.present().size() <= CLUSTER * entries.size())
      for (const std::size_t kind : packed_.present()) fill(kind);
    else
      for (const PairList::Entry &entry : entries)
        for (std::size_t lane = 0; lane < CLUSTER; ++lane)
          fill(packed_.kinds()[entry.cluster * CLUSTER + lane]);
  }

  const PackedCoefficients<Real> &packed_;
  std::array<const Real *, T::SITES> tables_{};
  bool has_palette_ = false;
  AlignedVector<Real> palette_;
};

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
