#pragma once

#include "atoms/selection_maker.h"
#include "atoms/water_sites.h"
#include "near/pair_sum.h"

namespace sog2d {

/// The pairs of a sensor and a source, bonded or not.
class GroupPairs {
 public:
  /// Whether a rank has the pairs of all its atoms, or just those of its sensors.
  enum class Of : std::uint8_t { ATOMS, SENSORS };

  /// If `is_on_m_sites`, any water has its charges there.
  GroupPairs(const SensorGroups &groups, bool is_on_m_sites, Of of)
      : groups_(groups), is_on_m_sites_(is_on_m_sites), of_(of)
  {
  }

  /// Makes sum() ready, and returns where the charges are.
  const double *follow(const Atoms &atoms, double cutoff);
  /// That whose sites the pairs are between, or null.
  [[nodiscard]] const FourSiteWater *water_of(const Atoms &atoms) const
  {
    return is_on_m_sites_ ? atoms.water : nullptr;
  }

  [[nodiscard]] const SensorGroups &groups() const { return groups_; }
  [[nodiscard]] PairSum &sum() { return sum_; }
  [[nodiscard]] std::size_t bytes() const
  {
    return sum_.bytes() + selection_maker_.bytes() + water_sites_.bytes();
  }

 private:
  void drop_idle_atoms(PairSelection &selection, const Atoms &atoms, double reach) const;

  SensorGroups groups_;
  bool is_on_m_sites_;
  Of of_;
  Numbering numbering_;
  double cutoff_ = 0;
  SelectionMaker selection_maker_;
  WaterSites water_sites_;
  PairSum sum_;
};

}  // namespace sog2d
