#include "near/packed_sites.h"

#include <algorithm>
#include <cmath>

namespace sog2d {
namespace {

template <typename Place>
Place place_of(double position, [[maybe_unused]] double per_tick)
{
  if constexpr (std::is_integral_v<Place>)
    return in_ticks(position, per_tick);
  else
    return position;
}

/// Calls use(cluster, number) on the thread that will need it most.
template <typename Use>
void for_each_cluster(const PairList &list, const Use &given)
{
  on_threads(static_cast<int>(list.shares.size()), [&](Thread thread) {
    const Use use = given;  // a copy, which no store can change
    const Cluster *clusters = list.grid.clusters.data();
    const PairList::Share &share = list.shares[thread.number];
    for (const Range &some : {share.owned, share.ghosts})
      for (const std::size_t n : some) use(clusters[n], n);
  });
}

}  // namespace

template <typename Real>
void PackedSites<Real>::lay_out(const PairList &list)
{
  constexpr bool IS_SINGLE = sizeof(Real) == sizeof(float);
  if (IS_SINGLE) tick = tick_for(2.001 * list.grid.reach);  // listed sites stay within two reaches

  least_handicap = static_cast<Real>(square(list.grid.reach) * (IS_SINGLE ? 1e-12 : 1e-30));
  most_handicap = static_cast<Real>(2 * square(list.grid.reach));
  if (handicaps.empty() || handicaps[0] != most_handicap) {
    handicaps.resize(HANDICAP_LANES << HANDICAP_LANES);
    for (std::size_t n = 0; n < handicaps.size(); ++n)
      handicaps[n] =
          (n / HANDICAP_LANES >> n % HANDICAP_LANES) % 2 == 1 ? least_handicap : most_handicap;
  }

  places.resize(list.grid.clusters.size() * STRIDE);
  subsets.resize(list.subsets.size());
  for (OfSubset &its : subsets) its.coefficients.forget();
}

template <typename Real>
void PackedSites<Real>::fill(const PairList &list, const Particles &particles)
{
  for_each_cluster(list, [to = places.data(), per_tick = 1 / tick, x = particles.x,
                          q = particles.q](const Cluster &cluster, std::size_t number) {
    const auto sites = cluster.sites;  // a copy, which no store can change
    Place *place = to + number * STRIDE;
    for (std::size_t lane = 0; lane < CLUSTER; ++lane) {
      const std::size_t site = sites[lane] == Cluster::EMPTY ? sites[0] : sites[lane];
      for (std::size_t c = 0; c < 3; ++c)
        place[c * CLUSTER + lane] = place_of<Place>(x[3 * site + c], per_tick);
      const auto charge = static_cast<Real>(q ? q[site] : 0);
      std::memcpy(&place[LAST + lane], &charge, sizeof charge);
    }
  });
}

template <typename Real>
void PackedSites<Real>::fill_weights(const PairList &list, std::size_t subset,
                                     const Particles &particles, Weights which)
{
  AlignedVector<Real> &weights = subsets[subset].weights;
  weights.resize(places.size());
  for_each_cluster(list, [&](const Cluster &cluster, std::size_t number) {
    Real *to = &weights[number * STRIDE];
    for (std::size_t lane = 0; lane < CLUSTER && cluster.has(lane); ++lane) {
      const auto [first, second] = particles.weights_of(cluster.sites[lane], which);
      to[lane] = static_cast<Real>(first), to[CLUSTER + lane] = static_cast<Real>(second);
    }
  });
}

template struct PackedSites<float>;
template struct PackedSites<double>;

}  // namespace sog2d
