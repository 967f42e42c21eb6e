#pragma once

#include <functional>
#include <optional>

#include "near/pair_sum.h"
#include "near/rounding_guard.h"
#include "pointers.h"

namespace LAMMPS_NS {
class KSpaceSOG2D;
}

namespace LAMMPS_NS::SOG2D {

/// Picks the precision of each evaluation of one pair style.
class PrecisionChoice : protected Pointers {
 public:
  explicit PrecisionChoice(LAMMPS *lmp) : Pointers(lmp) {}

  /// Adds the forces on all atoms, ghosts too, to an array.
  using Evaluate = std::function<void(sog2d::Precision, double *forces)>;

  /// `is_exact` is what `pair_modify table 0` asks.
  void note_init(bool is_exact);
  void note_new_terms() { guard_.expire(); }

  /// Collective in the first evaluation of a run, which reports the rounding to the solver.
  sog2d::Precision choose(KSpaceSOG2D &solver, const Evaluate &evaluate);
  /// Call when the forces have been added.
  void note_forces();

 private:
  [[nodiscard]] bool is_step_of_dynamics() const;
  void measure(const Evaluate &evaluate);
  void report(KSpaceSOG2D &solver, bool is_single);

  sog2d::RoundingGuard guard_;
  bool is_first_ = true;
  bool run_needs_double_ = false;
  bool is_counted_ = false;
  bigint last_step_ = -1;
  std::optional<bool> was_logged_as_single_;
};

}  // namespace LAMMPS_NS::SOG2D
