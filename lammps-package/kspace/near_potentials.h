#pragma once

#include <functional>
#include <vector>

#include "host/group_pairs.h"

namespace LAMMPS_NS::SOG2D {

/// The near field's potential at the atoms of one group, from the charges in or outside another.
class NearPotentials : protected Pointers {
 public:
  NearPotentials(LAMMPS *lmp, const Probing &probing) : Pointers(lmp), pairs_(lmp, probing) {}

  /// For this rank's sensors. `water` is null if there is none.
  void add(const sog2d::NearTable &table, const FourSiteWater *water, sog2d::Precision precision,
           double *potentials);

  /// Tells of the potential of a unit charge, once for each pair that has an owned atom i.
  void tell(const sog2d::NearTable &table,
            const std::function<void(int i, int j, double potential)> &listener);

  [[nodiscard]] std::size_t bytes() const
  {
    return pairs_.bytes() + sog2d::bytes_of(charges_, potentials_);
  }

 private:
  GroupPairs pairs_;
  std::vector<double> charges_;
  std::vector<double> potentials_;
};

}  // namespace LAMMPS_NS::SOG2D
