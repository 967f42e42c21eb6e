#pragma once

#include <array>
#include <cstddef>

#include "near/packed_sites.h"

namespace sog2d {

/// What one thread has summed for each site, laid out like PackedSites and in the units of those.
/// Only the clusters that its share reaches hold anything.
template <typename Real>
struct PackedSums {
  void clear(const PairList &list, const PairList::Share &share, const AtomOutput &output);
  /// Takes in another thread's, for some clusters.
  void add(const PackedSums &other, const Range &clusters, const AtomOutput &output);
  /// For the sites of some clusters.
  void add_to(const AtomOutput &output, const PairList &list, const Range &clusters,
              double tick) const;

  [[nodiscard]] std::size_t bytes() const
  {
    return (tallies[0].empty() ? 1 : 3) * most_reached * sizeof(Real);
  }

  SparseVector<Real> loads;                   ///< the potential, or minus the force
  std::array<SparseVector<Real>, 2> tallies;  ///< xx, yy, zz, energy; and xy, xz, yz
  std::size_t most_reached = 0;               ///< of the loads
};

}  // namespace sog2d
