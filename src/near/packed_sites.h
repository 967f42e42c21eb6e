#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "near/pair_list.h"
#include "near/pair_problem.h"

namespace sog2d {

/// The sites in the order of a list's clusters, and in the precision of the kernel. Each array has
/// FIELDS runs of CLUSTER values for a cluster, so that one index finds a site in all of them.
template <typename Real>
struct PackedSites {
  /// Single precision counts whole ticks, and lets the count wrap around. The difference of two
  /// counts is then exact for any listed pair, in a box of any size and anywhere.
  using Place = std::conditional_t<sizeof(Real) == sizeof(float), std::int32_t, double>;

  static constexpr std::size_t FIELDS = 4;
  static constexpr std::size_t STRIDE = FIELDS * CLUSTER;
  static constexpr std::size_t LAST = 3 * CLUSTER;

  static std::size_t index_of(std::size_t slot) { return slot / CLUSTER * STRIDE + slot % CLUSTER; }

  /// Call after each search.
  void lay_out(const PairList &list, const PairSelection &selection);
  void fill(const PairList &list, const Particles &particles, const AtomOutput &output);
  /// For the sites before `end`.
  void add_to(const AtomOutput &output, const PairList &list, std::size_t end) const;

  [[nodiscard]] std::size_t bytes() const
  {
    return bytes_of(places, loads, tallies[0], tallies[1]);
  }

  double tick = 1;                             ///< the unit of length in places, forces and virials
  AlignedVector<Place> places;                 ///< x, y, z, and the bits of the kind
  AlignedVector<Real> loads;                   ///< the force or the potential, and the charge
  std::array<AlignedVector<Real>, 2> tallies;  ///< xx, yy, zz, energy; and xy, xz, yz

  /// For each set of lanes, what to add to r^2 to put the other lanes beyond any cutoff.
  AlignedVector<Real> handicaps;
};

}  // namespace sog2d
