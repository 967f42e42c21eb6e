#include "near/inventory.h"

#include <algorithm>

namespace sog2d {
namespace {

/// Times a bit for each partner, this gives the bits of their pairs with all sites.
constexpr unsigned FOR_ALL_SITES = 0x1111;

Inventory::Bits bit_of(std::int64_t number)
{
  return Inventory::Bits{1} << static_cast<std::uint64_t>(number) % 64;
}

}  // namespace

void Inventory::take(const ClusterGrid &grid, const PairSelection &selection)
{
  selection_ = &selection;
  fill_in_shares(slots_, selection.classes.size(), Cluster::EMPTY);
  contents_.resize(grid.clusters.size()), pairs_of_sites_.resize(grid.clusters.size());
  present_ = join_shares(
      grid.clusters.size(),
      [&](Range share) {
        Bits classes = 0;
        for (const std::size_t n : share) classes |= look_into(grid.clusters[n], n);
        return classes;
      },
      [](Bits &some, Bits more) { some |= more; });

  partners_.clear();
  for (const PairSelection::Subset &subset : selection.subsets) {
    std::vector<Partners> &partners = partners_.emplace_back(subset.kinds.size());
    for (std::size_t i = 0; i < partners.size(); ++i)
      for (std::size_t j = 0; j < partners.size(); ++j) {
        const Bits bit = bit_of(static_cast<std::int64_t>(j)) & present_;
        if (subset.rule(i, j) != PairSelection::NONE) partners[i].some |= bit;
        if (subset.rule(i, j) != PairSelection::ALL) partners[i].restricted |= bit;
      }
  }
}

/// Returns its classes.
Inventory::Bits Inventory::look_into(const Cluster &cluster, std::size_t number)
{
  Contents contents;
  unsigned pairs = 0;
  for (std::size_t lane = 0; lane < CLUSTER; ++lane) {
    const int site = cluster.sites[lane];
    contents.classes[lane] =
        cluster.has(lane) ? selection_->classes[site] : contents.classes[lane - 1];
    if (!cluster.has(lane)) continue;
    slots_[site] = static_cast<int>(number * CLUSTER + lane);
    pairs |= FOR_ALL_SITES << lane;
    contents.class_bits |= bit_of(contents.classes[lane]);
    if (!selection_->molecules.empty()) contents.molecules |= bit_of(selection_->molecules[site]);
  }
  contents_[number] = contents, pairs_of_sites_[number] = pairs;
  return contents.class_bits;
}

}  // namespace sog2d
