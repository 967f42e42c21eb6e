#pragma once

#include <functional>
#include <vector>

#include "atoms/group_pairs.h"

namespace sog2d {

/// The near field's potential at the atoms of one group, from the charges in or outside another.
class NearPotentials {
 public:
  NearPotentials(const SensorGroups &groups, bool is_on_m_sites)
      : pairs_(groups, is_on_m_sites, GroupPairs::Of::SENSORS)
  {
  }

  /// For this rank's sensors.
  void add(const Atoms &atoms, const NearTable &table, Precision precision, double *potentials);

  /// Tells of the potential of a unit charge, once for each pair that has an owned atom i.
  void tell(const Atoms &atoms, const NearTable &table,
            const std::function<void(int i, int j, double potential)> &listener);

  [[nodiscard]] std::size_t bytes() const
  {
    return pairs_.bytes() + bytes_of(charges_, potentials_);
  }

 private:
  GroupPairs pairs_;
  std::vector<double> charges_;
  std::vector<double> potentials_;
};

}  // namespace sog2d
