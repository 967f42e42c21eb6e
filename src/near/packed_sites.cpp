#include "near/packed_sites.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace sog2d {

template <typename Real>
void PackedSites<Real>::lay_out(const PairList &list, const PairSelection &selection)
{
  constexpr bool IS_SINGLE = sizeof(Real) == sizeof(float);
  // Listed sites stay within two reaches. A power of two scales without rounding.
  if (IS_SINGLE) tick = std::ldexp(1.0, std::ilogb(2.001 * list.reach) + 1 - 31);

  // The least handicap keeps sites that coincide, and do not interact, from making 0 / 0.
  const auto least = static_cast<Real>(square(list.reach) * (IS_SINGLE ? 1e-12 : 1e-30));
  const auto most = static_cast<Real>(2 * square(list.reach));
  if (handicaps.empty() || handicaps[0] != most) {
    handicaps.resize((PairList::LANES + 1) * CLUSTER);
    for (std::size_t n = 0; n < handicaps.size(); ++n)
      handicaps[n] = (n / CLUSTER >> n % CLUSTER) % 2 == 1 ? least : most;
  }

  const std::size_t clusters = list.grid.clusters().size();
  places.resize(clusters * STRIDE), loads.resize(clusters * STRIDE);
  for (std::size_t slot = 0; slot < clusters * CLUSTER; ++slot) {
    const int site = list.grid.site_in(slot);
    const std::conditional_t<IS_SINGLE, std::int32_t, std::int64_t> kind =
        site == Cluster::EMPTY ? 0 : selection.kind_of(site);
    std::memcpy(&places[index_of(slot) + LAST], &kind, sizeof kind);
  }
}

template <typename Real>
void PackedSites<Real>::fill(const PairList &list, const Particles &particles,
                             const AtomOutput &output)
{
  const double per_tick = 1 / tick;
  Place *place = places.data();
  Real *load = loads.data();
  for (const Cluster &cluster : list.grid.clusters()) {
    const auto sites = cluster.sites;  // a copy, which no store can change
    std::fill_n(load, STRIDE, Real{0});
    for (std::size_t lane = 0; lane < CLUSTER; ++lane) {
      const std::size_t site = sites[lane] == Cluster::EMPTY ? sites[0] : sites[lane];
      for (std::size_t c = 0; c < 3; ++c) {
        const double x = particles.x[3 * site + c];
        if constexpr (std::is_integral_v<Place>)
          place[c * CLUSTER + lane] = static_cast<Place>(static_cast<std::int64_t>(x * per_tick));
        else
          place[c * CLUSTER + lane] = x;
      }
      if (particles.q) load[LAST + lane] = static_cast<Real>(particles.q[site]);
    }
    place += STRIDE, load += STRIDE;
  }
  if (output.energies || output.virials)
    for (AlignedVector<Real> &some : tallies) some.assign(loads.size(), 0);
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
        for (std::size_t c = 0; c < 3; ++c) to[3 * site + c] += length * from[at + c * CLUSTER];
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
