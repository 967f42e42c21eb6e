#pragma once

#include "host/neighboring.h"
#include "host/roster_maker.h"
#include "host/water_sites.h"
#include "near/pair_sum.h"

namespace LAMMPS_NS::SOG2D {

/// The atoms at which a potential is wanted, and those that cause it. The groups are masks.
struct Probing {
  int sensors = 0;
  int sources = 0;
  bool inverts_sources = false;
  bool obeys_exclusions = true;

  [[nodiscard]] bool is_sensor(int mask) const { return (mask & sensors) != 0; }
  [[nodiscard]] bool is_source(int mask) const
  {
    return ((mask & sources) != 0) != inverts_sources;
  }
};

/// The pairs of a sensor and a source, bonded or not. Each rank has all the pairs of its own atoms.
class GroupPairs : protected Pointers {
 public:
  GroupPairs(LAMMPS *lmp, const Probing &probing);

  /// Makes sum() ready, and returns where the charges are. `water` is null if there is none.
  const double *follow_atoms(double cutoff, const FourSiteWater *water);

  [[nodiscard]] const Probing &probing() const { return probing_; }
  [[nodiscard]] sog2d::PairSum &sum() { return sum_; }
  [[nodiscard]] std::size_t bytes() const
  {
    return sum_.bytes() + roster_maker_.bytes() + water_sites_.bytes();
  }

 private:
  void drop_distant_layers(sog2d::Roster &roster, double reach) const;

  Probing probing_;
  ListClock clock_;
  RosterMaker roster_maker_;
  WaterSites water_sites_;
  sog2d::PairSum sum_;
};

}  // namespace LAMMPS_NS::SOG2D
