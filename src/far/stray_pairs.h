#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "near/near_table.h"
#include "support/geometry.h"
#include "support/span.h"

namespace sog2d {

/// A few sites and their fields, in the form that vector code takes.
struct SiteBlock {
  static constexpr std::size_t CAPACITY = 128;
  using Column = std::array<double, CAPACITY>;

  /// Takes site_at(n) for as many of the sites that are `left` as fit.
  template <typename SiteAt>
  SiteBlock(std::size_t left, const SiteAt &site_at) : count(std::min(left, CAPACITY))
  {
    for (std::size_t n = 0; n < count; ++n) {
      const Site site = site_at(n);
      x[n] = site.x, y[n] = site.y, z[n] = site.z, q[n] = site.q;
    }
  }

  [[nodiscard]] Field field(std::size_t n) const { return {{ex[n], ey[n], ez[n]}, potential[n]}; }

  std::size_t count;
  alignas(64) Column x{}, y{}, z{}, q{};
  alignas(64) Column ex{}, ey{}, ez{}, potential{};
};

/// Adds the far field of the block to `at_strays`, and that of the `strays` to the block. It is the
/// table inside the cutoff, and beyond it the whole law.
void add_stray_pairs(const NearTable &table, Span<const Site> strays, SiteBlock &block,
                     Field *at_strays);

}  // namespace sog2d
