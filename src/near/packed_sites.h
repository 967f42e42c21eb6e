#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "near/packed_coefficients.h"
#include "near/pair_list.h"
#include "near/pair_problem.h"

namespace sog2d {

/// The sites in the order of a list's clusters, and in the precision of the kernel. Each array has
/// FIELDS runs of CLUSTER values for a cluster, so that one index finds a site in all of them.
template <typename Real>
struct PackedSites {
  /// Single precision counts whole ticks.
  using Place = std::conditional_t<sizeof(Real) == sizeof(float), std::int32_t, double>;

  static constexpr std::size_t FIELDS = 4;
  static constexpr std::size_t STRIDE = FIELDS * CLUSTER;
  static constexpr std::size_t LAST = 3 * CLUSTER;
  static constexpr std::size_t HANDICAP_LANES = 8;

  static std::size_t index_of(std::size_t slot) { return slot / CLUSTER * STRIDE + slot % CLUSTER; }

  /// Those from one of a tile's pairs on, given a bit for each pair that is listed.
  static const Real *handicaps_for(const Real *handicaps, unsigned pairs, std::size_t first)
  {
    const std::size_t set =
        (pairs >> first / HANDICAP_LANES * HANDICAP_LANES) % (1 << HANDICAP_LANES);
    return handicaps + set * HANDICAP_LANES + first % HANDICAP_LANES;
  }

  [[nodiscard]] Real charge_at(std::size_t index) const
  {
    Real charge = 0;
    std::memcpy(&charge, &places[index + LAST], sizeof charge);
    return charge;
  }

  /// Call after each search.
  void lay_out(const PairList &list);
  void fill(const PairList &list, const Particles &particles);
  void fill_weights(const PairList &list, std::size_t subset, const Particles &particles,
                    Weights which);

  [[nodiscard]] std::size_t bytes() const
  {
    std::size_t sum = bytes_of(places);
    for (const OfSubset &its : subsets) sum += its.coefficients.bytes() + bytes_of(its.weights);
    return sum;
  }

  double tick = 1;              ///< the unit of length in places, forces and virials
  AlignedVector<Place> places;  ///< x, y, z, and the bits of the charge

  struct OfSubset {
    PackedCoefficients<Real> coefficients;
    AlignedVector<Real> weights;  ///< the two of a site
  };
  std::vector<OfSubset> subsets;

  /// What is added to r^2. The least keeps sites that coincide, and do not interact, from making
  /// 0 / 0. The most puts a pair that is not listed beyond any cutoff.
  Real least_handicap = 0;
  Real most_handicap = 0;
  /// One or the other for each lane, for each set of lanes that are listed.
  AlignedVector<Real> handicaps;
};

}  // namespace sog2d
