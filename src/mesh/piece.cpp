#include "mesh/piece.h"

#include "support/vector_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "mesh/piece.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sog2d::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Takes a row in vectors of so many values, and what is left of it in ever shorter ones.
template <bool ADDS, std::size_t MOST = 8, typename From, typename To>
HWY_INLINE void move_row(const From *from, To *to, std::size_t length)
{
  constexpr std::size_t LANES = hn::MaxLanes(hn::CappedTag<double, MOST>());
  const hn::CappedTag<From, LANES> of_source;
  const hn::CappedTag<To, LANES> d;
  for (; length >= LANES; from += LANES, to += LANES, length -= LANES) {
    const auto given = hn::LoadU(of_source, from);
    hn::Vec<decltype(d)> values;
    if constexpr (sizeof(From) < sizeof(To))
      values = hn::PromoteTo(d, given);
    else if constexpr (sizeof(From) > sizeof(To))
      values = hn::DemoteTo(d, given);
    else
      values = given;
    hn::StoreU(ADDS ? values + hn::LoadU(d, to) : values, d, to);
  }
  if constexpr (LANES > 1) move_row<ADDS, LANES / 2>(from, to, length);
}

/// The `part` is in the source, and starts at `corner` in the target.
template <bool ADDS, typename From, typename To>
void move_rows(const From *from, const Brick &source, const Brick &part, To *to,
               const Brick &target, const Index3 &corner)
{
  from += source.offset_of(part.lo), to += target.offset_of(corner);
  const std::size_t from_row = source.extent(0), from_plane = source.plane_size();
  const std::size_t to_row = target.extent(0), to_plane = target.plane_size();
  std::size_t length = part.extent(0), rows = part.extent(1);
  if (length == from_row && length == to_row) length *= rows, rows = 1;
  for (std::size_t z = 0, planes = part.extent(2); z < planes; ++z)
    for (std::size_t y = 0; y < rows; ++y)
      move_row<ADDS>(from + z * from_plane + y * from_row, to + z * to_plane + y * to_row, length);
}

void move_values(const Piece &source, const Brick &part, const Piece &target, const Index3 &corner,
                 bool adds)
{
  const auto move = [&](const auto *from, auto *to) HWY_ATTR {
    if (adds) return move_rows<true>(from, source.brick, part, to, target.brick, corner);
    move_rows<false>(from, source.brick, part, to, target.brick, corner);
  };
  const MeshValues &from = source.values, &to = target.values;
  if (from.singles)
    return to.singles ? move(from.singles, to.singles) : move(from.singles, to.doubles);
  to.singles ? move(from.doubles, to.singles) : move(from.doubles, to.doubles);
}

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sog2d {

HWY_EXPORT(move_values);

namespace {

/// Some whole planes of it.
void clear(const Piece &piece, const Brick &part)
{
  const std::size_t start = piece.brick.offset_of(part.lo);
  if (piece.values.singles)
    std::fill_n(piece.values.singles + start, part.volume(), 0);
  else
    std::fill_n(piece.values.doubles + start, part.volume(), 0);
}

}  // namespace

void sum_pieces(Span<const Piece> pieces, const Index3 &periods, const Piece &target,
                const Brick &part)
{
  if (part.empty()) return;
  if (pieces.size() == 1 && periods == Index3{} && pieces[0].brick.contains(part))
    return copy_piece(pieces[0], target, part);
  clear(target, part);
  for (const Piece &piece : pieces)
    for_each_overlap(piece.brick, part, periods, [&](const Brick &some, const Index3 &shift) {
      const Index3 corner{some.lo[0] - shift[0], some.lo[1] - shift[1], some.lo[2] - shift[2]};
      HWY_DYNAMIC_DISPATCH(move_values)(piece, some, target, corner, true);
    });
}

void copy_to_pieces(const Piece &source, const Brick &part, const Index3 &periods,
                    Span<const Piece> pieces)
{
  for (const Piece &piece : pieces)
    for_each_overlap(piece.brick, part, periods, [&](Brick some, const Index3 &shift) {
      const Index3 corner = some.lo;
      for (int a = 0; a < 3; ++a) some.lo[a] -= shift[a], some.hi[a] -= shift[a];
      HWY_DYNAMIC_DISPATCH(move_values)(source, some, piece, corner, false);
    });
}

void copy_piece(const Piece &source, const Piece &target, const Brick &part)
{
  if (const Brick some = part.within(source.brick).within(target.brick); !some.empty())
    HWY_DYNAMIC_DISPATCH(move_values)(source, some, target, some.lo, false);
}

}  // namespace sog2d
#endif
