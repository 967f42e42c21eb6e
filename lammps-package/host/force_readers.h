#pragma once

#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// Whether a fix says that it integrates any atom of a group mask. Collective.
bool is_integrated(const LAMMPS &lmp, int groups);

/// Tells the steps in which nothing in LAMMPS can look at the forces on some atoms. Whatever it
/// does not know is taken to look.
class ForceReaders : protected Pointers {
 public:
  explicit ForceReaders(LAMMPS *lmp) : Pointers(lmp) {}

  /// For the run to come, and the atoms of a group mask. Collective.
  void init(int groups);

  /// Whether those forces must be whole in this step. `is_tallied` says that energies or a virial
  /// are asked for.
  bool need_forces(bool is_tallied);
  /// What that last said. A run can be stopped from outside after any step.
  [[nodiscard]] bool had_forces() const { return had_forces_; }

 private:
  [[nodiscard]] bool may_fixes_look_at(int groups) const;
  [[nodiscard]] bool do_variables_read_forces() const;
  [[nodiscard]] bool is_output_due() const;

  bool look_in_every_step_ = true;
  bool has_timeout_ = false;
  bool had_forces_ = true;
};

}  // namespace LAMMPS_NS::SOG2D
