#pragma once

#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// Makes ghosts reach further, as `comm_modify cutoff` would. A longer cutoff of the pair style
/// would do that too, but many computes take their range from it.
class GhostReach : protected Pointers {
 public:
  explicit GhostReach(LAMMPS *lmp) : Pointers(lmp) {}
  GhostReach(const GhostReach &) = delete;
  GhostReach &operator=(const GhostReach &) = delete;
  ~GhostReach() noexcept override { release(); }

  /// Whether ghosts that reach further are sure to be had until the end of the coming run.
  [[nodiscard]] bool can_extend() const;
  /// The furthest that they can reach in the box as it is.
  [[nodiscard]] double most() const;

  /// What extend_to() was last given, or zero.
  [[nodiscard]] double needed() const { return needed_; }

  /// Takes effect when LAMMPS next sets up its communication.
  void extend_to(double reach);

  /// In a run, unless a compute or a fix has a list, whose range may count on these ghosts.
  void shorten_to(double reach);

  /// Gives the user's setting back, from a restart file too. Leaves what anyone else has set since.
  void release();

  /// Undoes a `comm_modify` that no set-up followed. It is an error if ghosts are lost already.
  void defend();

 private:
  double needed_ = 0;
  double given_ = 0;
  double extended_ = 0;
};

}  // namespace LAMMPS_NS::SOG2D
