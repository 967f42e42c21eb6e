// A site's spot is its position modulo a period, packed into one word: 11 bits of x, 11 of y and
// 10 of z. The difference of two spots, shifted so that a coordinate leads, is the offset along
// that axis as a signed fraction of the period. Wrapping can only make a pair look closer.

#include "near/sieve.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "support/vector_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "near/sieve.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sog2d::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Words = hn::CappedTag<std::uint32_t, Sieve::OVERHANG>;
constexpr std::size_t WORDS = hn::MaxLanes(Words());
constexpr int FINE_BITS = 11;
constexpr int COARSE_BITS = 10;

void find_spots(Span<const Site> sites, double per_period, std::uint32_t *spots)
{
  const auto field = [=](double x, int bits) HWY_ATTR {
    return static_cast<std::uint32_t>(std::llrint(x * (per_period * (1 << bits)))) << (32 - bits);
  };
  for (const Site &site : sites)
    *spots++ = field(site.x, FINE_BITS) | field(site.y, FINE_BITS) >> FINE_BITS |
               field(site.z, COARSE_BITS) >> 2 * FINE_BITS;
}

/// The processor's own gather is slower than single loads on many machines.
HWY_INLINE hn::Vec<Words> spots_of(const std::uint32_t *spots, const std::uint32_t *listed)
{
  HWY_ALIGN std::uint32_t values[WORDS];
  for (std::size_t lane = 0; lane < WORDS; ++lane) values[lane] = spots[listed[lane] & INDEX_MASK];
  return hn::Load(Words(), values);
}

/// A bit for each lane whose offset has a square below `limit`.
HWY_INLINE unsigned lanes_within(hn::Vec<Words> offsets, float limit)
{
  const hn::RebindToFloat<Words> d;
  const auto packed = hn::BitCast(hn::RebindToSigned<Words>(), offsets);
  const auto x = hn::ConvertTo(d, packed);
  const auto y = hn::ConvertTo(d, hn::ShiftLeft<FINE_BITS>(packed));
  const auto z = hn::ConvertTo(d, hn::ShiftLeft<2 * FINE_BITS>(packed));
  const auto r2 = hn::MulAdd(x, x, hn::MulAdd(y, y, hn::Mul(z, z)));
  std::uint8_t bits[8];
  hn::StoreMaskBits(d, hn::Lt(r2, hn::Set(d, limit)), bits);
  return bits[0];
}

/// Writes the chosen lanes to `kept`, and returns their end. Highway 1.0's own Compress is many
/// times slower under g++, which rebuilds its table on the stack in every call.
HWY_INLINE std::uint32_t *keep(const std::uint32_t *listed, unsigned chosen, std::uint32_t *kept)
{
  static constexpr auto ORDERS = [] {
    std::array<std::uint8_t, (WORDS << WORDS)> orders{};
    for (std::size_t bits = 0; bits < std::size_t{1} << WORDS; ++bits)
      for (std::size_t lane = 0, next = bits * WORDS; lane < WORDS; ++lane)
        if ((bits >> lane & 1U) != 0) orders[next++] = static_cast<std::uint8_t>(lane);
    return orders;
  }();
  const Words d;
  const auto order =
      hn::PromoteTo(d, hn::LoadU(hn::Rebind<std::uint8_t, Words>(), &ORDERS[chosen * WORDS]));
  hn::StoreU(hn::TableLookupLanes(hn::LoadU(d, listed), hn::IndicesFromVec(d, order)), d, kept);
  return kept + hwy::PopCount(chosen);
}

std::size_t sift_row(const std::uint32_t *spots, int site, Span<const std::uint32_t> listed,
                     double periods, std::uint32_t *kept)
{
  if (listed.size() < WORDS) return std::copy(listed.begin(), listed.end(), kept) - kept;

  // Rounding and the lower fields put each axis out by less than one coarse step.
  constexpr double SLACK = 1.75 / (1 << COARSE_BITS);
  const auto limit = static_cast<float>(square((periods + SLACK) * 0x1p32));
  const auto centre = hn::Set(Words(), spots[site]);
  const auto offsets_at = [&](const std::uint32_t *some)
                              HWY_ATTR { return hn::Sub(spots_of(spots, some), centre); };

  // The last vector ends with the list, and ignores the lanes that it shares with the one before.
  const std::uint32_t *const last = listed.end() - WORDS;
  const unsigned own_lanes = ~0U << (WORDS - 1 - (listed.size() - 1) % WORDS);

  // Each turn takes three vectors through one step each, so that no step waits for another.
  std::uint32_t *end = kept;
  const std::uint32_t *tested = last;
  unsigned chosen = lanes_within(offsets_at(last), limit) & own_lanes;
  auto offsets = offsets_at(listed.data());
  for (const std::uint32_t *some = listed.data(); some < last; some += WORDS) {
    hwy::Prefetch(some + listed.size());  // the next list, if it follows in memory
    const auto next_offsets = offsets_at(std::min(some + WORDS, last));
    end = keep(tested, chosen, end);
    tested = some, chosen = lanes_within(offsets, limit);
    offsets = next_offsets;
  }
  return keep(tested, chosen, end) - kept;
}

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sog2d {

HWY_EXPORT(find_spots);
HWY_EXPORT(sift_row);

void Sieve::locate(Span<const Site> sites, double reach)
{
  per_period_ = 1 / (3 * reach);  // no wrapped pair passes unless the skin exceeds the reach
  spots_.resize(sites.size());
  HWY_DYNAMIC_DISPATCH(find_spots)(sites, per_period_, spots_.data());
}

std::size_t Sieve::sift(int site, Span<const int> listed, double distance,
                        std::uint32_t *kept) const
{
  const Span<const std::uint32_t> words{reinterpret_cast<const std::uint32_t *>(listed.data()),
                                        listed.size()};
  return HWY_DYNAMIC_DISPATCH(sift_row)(spots_.data(), site, words, distance * per_period_, kept);
}

}  // namespace sog2d
#endif
