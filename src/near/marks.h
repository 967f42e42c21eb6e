#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace sog2d {

constexpr std::size_t MARKS_AT_ONCE = 8;

/// For each set of eight bits, the numbers of those that are set, one in each byte.
inline constexpr std::array<std::uint64_t, 256> NUMBERS_OF_BITS = [] {
  std::array<std::uint64_t, 256> numbers{};
  for (unsigned bits = 0; bits < numbers.size(); ++bits)
    for (unsigned bit = MARKS_AT_ONCE; bit-- > 0;)
      if (bits >> bit & 1U) numbers[bits] = numbers[bits] << 8U | bit;
  return numbers;
}();

/// Lists the numbers of the marks that are set, and returns how many are. Both arrays need room for
/// MARKS_AT_ONCE more than the count, which is below 256.
[[gnu::always_inline]] inline std::size_t list_marked(bool *marks, std::size_t count,
                                                      std::uint8_t *numbers)
{
  static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
  constexpr std::uint64_t IN_EACH_BYTE = 0x0101010101010101, BYTES_TO_BITS = 0x0102040810204080;
  std::memset(marks + count, 0, MARKS_AT_ONCE);
  std::size_t listed = 0;
  for (std::size_t first = 0; first < count; first += MARKS_AT_ONCE) {
    std::uint64_t some = 0;
    std::memcpy(&some, marks + first, sizeof some);
    const std::uint64_t theirs =
        NUMBERS_OF_BITS[some * BYTES_TO_BITS >> 56U] + first * IN_EACH_BYTE;
    std::memcpy(numbers + listed, &theirs, sizeof theirs);
    listed += some * IN_EACH_BYTE >> 56U;
  }
  return listed;
}

}  // namespace sog2d
