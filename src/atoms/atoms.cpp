#include "atoms/atoms.h"

#include <cstring>

#include "support/threads.h"

namespace sog2d {
namespace {

std::uint64_t sum_of_bits(const double *values, std::size_t count)
{
  std::uint64_t sum = 0;
  for (std::size_t n = 0; n < count; ++n) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, values + n, sizeof bits);
    sum += bits;
  }
  return sum;
}

}  // namespace

std::uint64_t Atoms::checksum() const
{
  return sum_shares(owned, [&](Range share) {
    return sum_of_bits(position(share.first), 3 * share.size()) +
           (q ? 3 * sum_of_bits(q + share.first, share.size()) : 0);
  });
}

}  // namespace sog2d
