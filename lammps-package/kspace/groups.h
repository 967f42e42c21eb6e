#pragma once

#include <map>

#include "kspace.h"
#include "kspace/long_range.h"

namespace LAMMPS_NS::SOG2D {

/// The far field between two groups, for compute group/group. That compute adds two corrections
/// of its own, which suit Ewald's sum in three dimensions. Both are undone here.
class GroupCoupling : protected Pointers {
 public:
  explicit GroupCoupling(LAMMPS *lmp) : Pointers(lmp) {}

  /// What the kspace style must show as its slab factor: one correction is divided by it.
  static constexpr double SLAB_FACTOR = 1e200;

  /// Call in init(), which is also when the compute works out its corrections.
  void remember_start(const KSpace &kspace);

  /// This rank's shares: of what the call for the overlap must take off its energy, and of one
  /// law's force and energy.
  [[nodiscard]] double self_energy_of_overlap(int group_a, int group_b) const;
  sog2d::Field between(LongRange &law, int group_a, int group_b, bool overlap_only) const;

 private:
  std::map<int, double> self_energy_of_mask_;
};

}  // namespace LAMMPS_NS::SOG2D
