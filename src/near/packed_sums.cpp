#include "near/packed_sums.h"

#include <algorithm>

namespace sog2d {
namespace {

constexpr std::size_t STRIDE = PackedSites<float>::STRIDE, LAST = PackedSites<float>::LAST;

bool has_tallies(const AtomOutput &output)
{
  return output.energies != nullptr || output.virials != nullptr;
}

}  // namespace

template <typename Real>
void PackedSums<Real>::clear(const PairList &list, const PairList::Share &share,
                             const AtomOutput &output)
{
  const std::size_t size = list.grid.clusters.size() * STRIDE;
  most_reached =
      std::max(most_reached, (share.reached[0].size() + share.reached[1].size()) * STRIDE);
  const auto clear_reached = [&](SparseVector<Real> &values) {
    if (values.size() < size) values.clear(), values.resize(size + size / 8);
    for (const Range &clusters : share.reached)
      std::fill_n(values.data() + clusters.first * STRIDE, clusters.size() * STRIDE, 0);
  };
  clear_reached(loads);
  if (has_tallies(output)) clear_reached(tallies[0]), clear_reached(tallies[1]);
}

template <typename Real>
void PackedSums<Real>::add(const PackedSums &other, const Range &clusters, const AtomOutput &output)
{
  const auto add_values = [&](const Real *from, Real *to) {
    for (const std::size_t n : Range{clusters.first * STRIDE, clusters.last * STRIDE})
      to[n] += from[n];
  };
  add_values(other.loads.data(), loads.data());
  for (std::size_t n = 0; n < tallies.size() && has_tallies(output); ++n)
    add_values(other.tallies[n].data(), tallies[n].data());
}

template <typename Real>
void PackedSums<Real>::add_to(const AtomOutput &output, const PairList &list, const Range &clusters,
                              double tick) const
{
  const auto for_each_site = [&](const auto &add) {
    for (const std::size_t n : clusters) {
      const auto sites = list.grid.clusters[n].sites;  // a copy, which no store can change
      for (std::size_t lane = 0; lane < CLUSTER; ++lane)
        if (sites[lane] != Cluster::EMPTY) add(sites[lane], n * STRIDE + lane);
    }
  };
  if (output.potentials)
    return for_each_site(
        [&](std::size_t site, std::size_t at) { output.potentials[site] += loads[at]; });
  for_each_site([tick, from = loads.data(), to = output.forces](std::size_t site, std::size_t at) {
    for (std::size_t c = 0; c < 3; ++c) to[3 * site + c] -= tick * from[at + c * CLUSTER];
  });
  if (output.energies)
    for_each_site([&](std::size_t site, std::size_t at) {
      output.energies[site] += tallies[0][at + LAST] / 2;
    });
  if (output.virials)
    for_each_site([&](std::size_t site, std::size_t at) {
      for (std::size_t c = 0; c < 6; ++c)
        output.virials[6 * site + c] += square(tick) / 2 * tallies[c / 3][at + c % 3 * CLUSTER];
    });
}

template struct PackedSums<float>;
template struct PackedSums<double>;

}  // namespace sog2d
