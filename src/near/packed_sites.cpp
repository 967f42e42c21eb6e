#include "near/packed_sites.h"

#include <algorithm>
#include <cmath>

namespace sog2d {

template <typename Real>
void PackedSites<Real>::lay_out(const PairList &list)
{
  constexpr bool IS_SINGLE = sizeof(Real) == sizeof(float);
  if (IS_SINGLE) tick = tick_for(2.001 * list.reach);  // listed sites stay within two reaches

  least_handicap = static_cast<Real>(square(list.reach) * (IS_SINGLE ? 1e-12 : 1e-30));
  most_handicap = static_cast<Real>(2 * square(list.reach));
  if (handicaps.empty() || handicaps[0] != most_handicap) {
    handicaps.resize(HANDICAP_LANES << HANDICAP_LANES);
    for (std::size_t n = 0; n < handicaps.size(); ++n)
      handicaps[n] =
          (n / HANDICAP_LANES >> n % HANDICAP_LANES) % 2 == 1 ? least_handicap : most_handicap;
  }

  places.resize(list.grid.clusters().size() * STRIDE);
  coefficients.resize(list.subsets.size());
  for (PackedCoefficients<Real> &of_subset : coefficients) of_subset.forget();
}

template <typename Real>
void PackedSites<Real>::fill(const PairList &list, const Particles &particles,
                             const AtomOutput &output)
{
  const double per_tick = 1 / tick;
  Place *place = places.data();
  for (const Cluster &cluster : list.grid.clusters()) {
    const auto sites = cluster.sites;  // a copy, which no store can change
    for (std::size_t lane = 0; lane < CLUSTER; ++lane) {
      const std::size_t site = sites[lane] == Cluster::EMPTY ? sites[0] : sites[lane];
      for (std::size_t c = 0; c < 3; ++c) {
        const double x = particles.x[3 * site + c];
        if constexpr (std::is_integral_v<Place>)
          place[c * CLUSTER + lane] = in_ticks(x, per_tick);
        else
          place[c * CLUSTER + lane] = x;
      }
      const auto charge = static_cast<Real>(particles.q ? particles.q[site] : 0);
      std::memcpy(&place[LAST + lane], &charge, sizeof charge);
    }
    place += STRIDE;
  }
  loads.assign(places.size(), 0);
  if (output.energies || output.virials)
    for (AlignedVector<Real> &some : tallies) some.assign(loads.size(), 0);
}

template <typename Real>
void PackedSites<Real>::fill_weights(const PairList &list, const Particles &particles,
                                     Weights which)
{
  weights.resize(places.size());
  Real *to = weights.data();
  for (const Cluster &cluster : list.grid.clusters()) {
    for (std::size_t lane = 0; lane < CLUSTER && cluster.has(lane); ++lane) {
      const auto [first, second] = particles.weights_of(cluster.sites[lane], which);
      to[lane] = static_cast<Real>(first), to[CLUSTER + lane] = static_cast<Real>(second);
    }
    to += STRIDE;
  }
}

template <typename Real>
void PackedSites<Real>::add_to(const AtomOutput &output, const PairList &list,
                               std::size_t end) const
{
  const auto for_each_site = [&](const auto &add) {
    std::size_t start = 0;
    for (const Cluster &cluster : list.grid.clusters()) {
      for (std::size_t lane = 0; lane < CLUSTER; ++lane)
        if (const auto site = static_cast<std::size_t>(cluster.sites[lane]); site < end)
          add(site, start + lane);
      start += STRIDE;
    }
  };
  if (output.potentials)
    return for_each_site(
        [&](std::size_t site, std::size_t at) { output.potentials[site] += loads[at]; });
  const double length = tick;
  for_each_site(
      [length, from = loads.data(), to = output.forces](std::size_t site, std::size_t at) {
        for (std::size_t c = 0; c < 3; ++c) to[3 * site + c] -= length * from[at + c * CLUSTER];
      });
  if (output.energies)
    for_each_site([&](std::size_t site, std::size_t at) {
      output.energies[site] += tallies[0][at + LAST] / 2;
    });
  if (output.virials)
    for_each_site([&](std::size_t site, std::size_t at) {
      for (std::size_t c = 0; c < 6; ++c)
        output.virials[6 * site + c] += square(length) / 2 * tallies[c / 3][at + c % 3 * CLUSTER];
    });
}

template struct PackedSites<float>;
template struct PackedSites<double>;

}  // namespace sog2d
