#include "atoms/group_pairs.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace sog2d {

const double *GroupPairs::follow(const Atoms &atoms, double cutoff)
{
  const FourSiteWater *water = water_of(atoms);
  if (const bool is_longer = std::exchange(cutoff_, cutoff) < cutoff;
      numbering_.advance_to(atoms.numbering) || is_longer) {
    SelectionMaker::Criteria criteria;
    criteria.groups = groups_.sensors | groups_.sources;
    criteria.obeys_exclusions = groups_.obeys_exclusions;
    criteria.subsets.emplace_back().rule = [&](const AtomTraits &a, const AtomTraits &b) {
      const bool counts = (groups_.is_sensor(a.groups) && groups_.is_source(b.groups)) ||
                          (groups_.is_sensor(b.groups) && groups_.is_source(a.groups));
      return counts ? PairSelection::ALL : PairSelection::NONE;
    };
    PairSelection &selection = sum_.new_selection();
    selection_maker_.fill(selection, atoms, criteria);
    drop_idle_atoms(selection, atoms,
                    cutoff + atoms.skin + (water ? std::abs(water->site_distance) : 0));
    if (water) water_sites_.select(atoms, selection);
  }
  return water ? water_sites_.positions(atoms) : atoms.x;
}

// Most of an electrolyte is far in z from any electrode. A ghost's own rank finds what it senses.
void GroupPairs::drop_idle_atoms(PairSelection &selection, const Atoms &atoms, double reach) const
{
  std::vector<double> heights;
  Collector<double>().collect(heights, atoms.count(), [&](Range share, std::vector<double> &found) {
    for (const std::size_t i : share)
      if (const double z = atoms.position(i)[2];
          groups_.is_sensor(atoms.groups[i]) && (found.empty() || found.back() != z))
        found.push_back(z);
  });
  std::sort(heights.begin(), heights.end());
  std::vector<Interval> layers;
  for (const double z : heights) {
    if (layers.empty() || layers.back().high < z - reach) layers.push_back({z - reach, z});
    layers.back().high = z + reach;
  }
  for_each_share(atoms.count(), [&](Range share) {
    for (const std::size_t i : share)
      if ((of_ == Of::SENSORS && i >= selection.owned && !groups_.is_source(atoms.groups[i])) ||
          std::none_of(layers.begin(), layers.end(),
                       [&](const Interval &layer) { return layer.contains(atoms.position(i)[2]); }))
        selection.classes[i] = PairSelection::ABSENT;
  });
}

}  // namespace sog2d
