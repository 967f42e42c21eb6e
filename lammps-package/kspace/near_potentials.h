#pragma once

#include <functional>
#include <vector>

#include "host/neighboring.h"
#include "host/roster_maker.h"
#include "near/pair_sum.h"

namespace LAMMPS_NS::SOG2D {

/// The near field's potential at the atoms of one group, from the charges in or outside another.
class NearPotentials : protected Pointers {
 public:
  /// The groups are masks.
  NearPotentials(LAMMPS *lmp, int sensors, int sources, bool invert_sources);

  /// For this rank's sensors.
  void add(const sog2d::NearTable &table, double *potentials);

  /// Tells of the potential of a unit charge, once for each pair that has an owned atom i.
  void tell(const sog2d::NearTable &table,
            const std::function<void(int i, int j, double potential)> &listener);

 private:
  [[nodiscard]] bool is_source(int mask) const { return ((mask & sources_) != 0) != is_inverted_; }
  void keep_roster();

  int sensors_;
  int sources_;
  bool is_inverted_;
  ListClock clock_;
  RosterMaker roster_maker_;
  sog2d::PairSum sum_;
  std::vector<double> charges_;
  std::vector<double> potentials_;
};

}  // namespace LAMMPS_NS::SOG2D
