#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "support/geometry.h"
#include "support/span.h"

namespace sog2d {

/// The top two bits of a neighbour's index say how closely it is bonded.
constexpr int BOND_SHIFT = 30;
constexpr std::uint32_t INDEX_MASK = (1U << BOND_SHIFT) - 1;

/// Drops the neighbours in a list's skin, by a look at coarse positions. It errs only by keeping
/// too many: those just outside, a few from afar, and all of a list shorter than a vector.
class Sieve {
 public:
  /// sift() may write this many values past those that it keeps.
  static constexpr std::size_t OVERHANG = 8;

  /// `reach` is the longest distance that sift() will be asked for.
  void locate(Span<const Site> sites, double reach);

  /// Writes the neighbours that may be within `distance` of the site to `kept`, in any order, and
  /// counts them.
  std::size_t sift(int site, Span<const int> listed, double distance, std::uint32_t *kept) const;

  [[nodiscard]] std::size_t bytes() const { return bytes_of(spots_); }

 private:
  double per_period_ = 0;
  std::vector<std::uint32_t> spots_;
};

}  // namespace sog2d
