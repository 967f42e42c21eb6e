// Reads a CurveTable for a vector of pairs. Highway includes this file once for each instruction
// set.

#if defined(SOG2D_CURVES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SOG2D_CURVES_INL_H
#undef SOG2D_CURVES_INL_H
#else
#define SOG2D_CURVES_INL_H
#endif

#include <cmath>
#include <limits>

#include "near/curve_table.h"
#include "near/tile-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sog2d::HWY_NAMESPACE {

/// For the energies, or for the forces over r.
template <typename Real, bool ENERGY>
class CurveReader {
 public:
  using T = Tile<Real>;
  using D = typename T::D;
  using V = typename T::V;
  using Bits = hwy::MakeSigned<Real>;
  /// For each lane, where its entry starts.
  using Offsets = Bits[T::LANES];

  explicit CurveReader(const CurveTable &table)
      : table_(table),
        entries_((ENERGY ? table.entries<Real>().energies : table.entries<Real>().forces).data()),
        level_(table.level()),
        before_first_(hn::ShiftRightSame(bits_of(T::all(table.lowest2())), FRACTION - level_) -
                      hn::Set(OfBits(), 1)),
        row_size_(T::all(table.row_size()))
  {
  }

  /// Pairs that are not `inside` get an entry of zeros.
  HWY_INLINE void locate(V r2, V rows, hn::Mask<D> inside, Offsets &offsets) const
  {
    const OfBits d;
    const auto entry = hn::ShiftRightSame(bits_of(r2), FRACTION - level_) - before_first_;
    const auto index = hn::ConvertTo(d, rows * row_size_) + hn::Max(entry, hn::Zero(d));
    hn::StoreU(hn::IfThenElseZero(hn::RebindMask(d, inside), hn::ShiftLeft<LOG2_COUNT>(index)), d,
               offsets);
  }

  /// NaN where the table does not serve.
  [[nodiscard]] HWY_INLINE V read(V r2, const Offsets &offsets) const
  {
    const auto fraction =
        hn::ShiftLeftSame(bits_of(r2), level_) & hn::Set(OfBits(), (Bits{1} << FRACTION) - 1);
    const V t = hn::BitCast(D(), fraction | bits_of(T::all(1))) - T::all(1);
    V c[COUNT];
    for (std::size_t first = 0; first < COUNT; first += BLOCK) load(offsets, first, c + first);
    V sum = c[COUNT - 1];
    for (std::size_t power = COUNT - 1; power-- > 0;) sum = hn::MulAdd(sum, t, c[power]);
    return sum;
  }

  /// Asks the curves for the values that are NaN. Returns how many finer intervals might spare.
  HWY_NOINLINE std::size_t mend(V &values, V r2, V rows) const
  {
    HWY_ALIGN Real lanes[3][T::LANES];
    hn::Store(values, D(), lanes[0]), hn::Store(r2, D(), lanes[1]), hn::Store(rows, D(), lanes[2]);
    std::size_t count = 0;
    for (std::size_t lane = 0; lane < T::LANES; ++lane) {
      if (!std::isnan(lanes[0][lane]) || lanes[2][lane] == 0) continue;
      const Curve &curve = table_.curve_of(static_cast<std::size_t>(lanes[2][lane]));
      const TermValue exact = curve.at(std::min<double>(lanes[1][lane], curve.highest2()), 1);
      lanes[0][lane] = static_cast<Real>(ENERGY ? exact.energy : exact.force_over_r);
      count += lanes[1][lane] > curve.lowest2() ? 1 : 0;
    }
    values = hn::Load(D(), lanes[0]);
    return count;
  }

 private:
  using OfBits = hn::RebindToSigned<D>;
  static constexpr int FRACTION = std::numeric_limits<Real>::digits - 1;
  static constexpr std::size_t COUNT = ENERGY ? CurveTable::OF_ENERGY : CurveTable::OF_FORCE;
  static constexpr std::size_t BLOCK = T::BLOCK;
  static constexpr int LOG2_COUNT = ENERGY ? 3 : 2;
  static_assert(COUNT == 1 << LOG2_COUNT);

  static HWY_INLINE hn::Vec<OfBits> bits_of(V x) { return hn::BitCast(OfBits(), x); }

  /// In each block, some coefficients of one lane of that block.
  template <typename Tag>
  static HWY_INLINE hn::Vec<Tag> blocks(Tag d, const Real *entries, const Bits *offsets)
  {
    if constexpr (hn::MaxLanes(Tag()) <= BLOCK) {
      return hn::Load(d, entries + *offsets);
    } else {
      const hn::Half<Tag> half;
      return Combine(d, blocks(half, entries, offsets + hn::MaxLanes(half)),
                     blocks(half, entries, offsets));
    }
  }

  // Loading whole blocks and transposing them is several times as fast as a gather.
  HWY_INLINE void load(const Offsets &offsets, std::size_t first, V *c) const
  {
    V rows[BLOCK];
    for (std::size_t lane = 0; lane < BLOCK; ++lane)
      rows[lane] = blocks(D(), entries_ + first, offsets + lane);
    for (std::size_t lane = 0; lane < BLOCK; ++lane) c[lane] = T::column_of(rows, lane);
  }

  const CurveTable &table_;
  const Real *entries_;
  int level_;
  hn::Vec<OfBits> before_first_;
  V row_size_;
};

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
