#include "host/group_pairs.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "atom.h"

namespace LAMMPS_NS::SOG2D {

using sog2d::Roster;

GroupPairs::GroupPairs(LAMMPS *lmp, const Probing &probing)
    : Pointers(lmp), probing_(probing), roster_maker_(lmp), water_sites_(lmp)
{
}

const double *GroupPairs::follow_atoms(double cutoff, const FourSiteWater *water)
{
  if (clock_.has_struck(*neighbor)) {
    RosterMaker::Wishes wishes;
    wishes.groups = probing_.sensors | probing_.sources;
    wishes.obeys_exclusions = probing_.obeys_exclusions;
    wishes.rule = [&](const RosterMaker::Traits &a, const RosterMaker::Traits &b) {
      const bool counts = (probing_.is_sensor(a.groups) && probing_.is_source(b.groups)) ||
                          (probing_.is_sensor(b.groups) && probing_.is_source(a.groups));
      return counts ? Roster::ALL : Roster::NONE;
    };
    Roster &roster = sum_.new_roster();
    roster_maker_.fill(roster, wishes);
    drop_distant_layers(roster,
                        cutoff + neighbor->skin + (water ? std::abs(water->site_distance()) : 0));
    if (water) water_sites_.enrol(*water, roster);
  }
  if (water) return water_sites_.positions(*water);
  return atom->nlocal > 0 ? atom->x[0] : nullptr;
}

// Most of an electrolyte is far in z from any electrode.
void GroupPairs::drop_distant_layers(Roster &roster, double reach) const
{
  std::vector<double> heights;
  for (std::size_t i = 0; i < roster.classes.size(); ++i)
    if (probing_.is_sensor(atom->mask[i])) heights.push_back(atom->x[i][2]);
  std::sort(heights.begin(), heights.end());
  std::vector<sog2d::Interval> layers;
  for (const double z : heights) {
    if (layers.empty() || layers.back().high < z - reach) layers.push_back({z - reach, z});
    layers.back().high = z + reach;
  }
  for (std::size_t i = 0; i < roster.classes.size(); ++i)
    if (std::none_of(layers.begin(), layers.end(),
                     [&](const sog2d::Interval &layer) { return layer.contains(atom->x[i][2]); }))
      roster.classes[i] = Roster::ABSENT;
}

}  // namespace LAMMPS_NS::SOG2D
