#pragma once

#include <array>
#include <cstddef>

#include "near/near_table.h"
#include "support/geometry.h"
#include "support/span.h"

namespace sog2d {

/// A few sites and their fields, in the form that vector code takes.
struct SiteBlock {
  static constexpr std::size_t CAPACITY = 256;
  using Column = std::array<double, CAPACITY>;

  std::size_t count = 0;
  alignas(64) Column x{}, y{}, z{}, q{};
  alignas(64) Column ex{}, ey{}, ez{}, potential{};
};

/// Adds the far field of the block to `at_strays`, and that of the `strays` to the block. It is the
/// table inside the cutoff, and beyond it the whole law. The block's spare places have no charge.
void add_stray_pairs(const NearTable &table, Span<const Site> strays, SiteBlock &block,
                     Field *at_strays);

}  // namespace sog2d
