// Turns marks into a list without a branch. Highway includes this file once for each instruction
// set.

#if defined(SOG2D_MARKS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SOG2D_MARKS_INL_H
#undef SOG2D_MARKS_INL_H
#else
#define SOG2D_MARKS_INL_H
#endif

#include <hwy/highway.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

HWY_BEFORE_NAMESPACE();
namespace sog2d::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr std::size_t MARKS_AT_ONCE = 8;

/// For each set of eight bits, the numbers of those that are set, one in each byte.
constexpr std::array<std::uint64_t, 256> numbers_of_bits()
{
  std::array<std::uint64_t, 256> numbers{};
  for (unsigned bits = 0; bits < numbers.size(); ++bits)
    for (unsigned bit = MARKS_AT_ONCE; bit-- > 0;)
      if (bits >> bit & 1U) numbers[bits] = numbers[bits] << 8U | bit;
  return numbers;
}

/// Lists the numbers of the marks that are not 0, and returns how many those are. Both arrays need
/// room for MARKS_AT_ONCE more than the count, which is below 256. Highway's Compress would do, but
/// on AVX2 it copies its table in each call.
HWY_INLINE std::size_t list_marked(const std::uint16_t *marks, std::size_t count,
                                   std::uint8_t *numbers)
{
  static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
  static constexpr std::array<std::uint64_t, 256> NUMBERS = numbers_of_bits();
  constexpr std::uint64_t IN_EACH_BYTE = 0x0101010101010101;
  const hn::CappedTag<std::uint16_t, MARKS_AT_ONCE> d;
  std::size_t listed = 0;
  for (std::size_t first = 0; first < count; first += hn::Lanes(d)) {
    std::uint8_t bytes[8];
    hn::StoreMaskBits(d, hn::Not(hn::LoadU(d, marks + first) == hn::Zero(d)), bytes);
    const unsigned bits =
        count - first < MARKS_AT_ONCE ? bytes[0] & ((1U << (count - first)) - 1) : bytes[0];
    const std::uint64_t theirs = NUMBERS[bits] + first * IN_EACH_BYTE;
    std::memcpy(numbers + listed, &theirs, sizeof theirs);
    listed += hwy::PopCount(bits);
  }
  return listed;
}

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
