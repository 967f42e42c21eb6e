#pragma once

#include <cmath>
#include <functional>
#include <optional>

#include "planning/rounding_guard.h"
#include "pointers.h"
#include "support/precision.h"

namespace LAMMPS_NS::SOG2D {

/// The RMS force that single precision adds, in some parts of a step.
struct Rounding {
  double error = 0;
  bool is_single = false;

  void add(const Rounding &more)
  {
    error = std::hypot(error, more.error);
    is_single = is_single || more.is_single;
  }
};

struct PrecisionRequest {
  std::optional<sog2d::Precision> given;  ///< by kspace_modify
  double error = 0;                       ///< the RMS force error allowed in all
  bool is_exact = false;                  ///< by `pair_modify table 0`
};

/// Picks the precision of each evaluation of one pair style, or of the solver.
class PrecisionChoice : protected Pointers {
 public:
  /// If `is_collective`, so is evaluating, and all ranks choose alike.
  PrecisionChoice(LAMMPS *lmp, bool is_collective) : Pointers(lmp), is_collective_(is_collective) {}

  /// Adds the forces on all atoms, ghosts too, to an array.
  using Evaluate = std::function<void(sog2d::Precision, double *forces)>;

  void note_init();
  /// The forces are computed in another way from now on.
  void note_change() { guard_.expire(); }

  /// The first evaluation of a run is collective, and adds to the `rounding` of the run's steps.
  sog2d::Precision choose(const PrecisionRequest &request, const Evaluate &evaluate,
                          Rounding &rounding);
  /// What choose() will return next, unless it measures the rounding again.
  [[nodiscard]] sog2d::Precision foresee() const;
  /// Call when the forces have been added.
  void note_forces();

 private:
  [[nodiscard]] bool is_step_of_dynamics() const;
  [[nodiscard]] bool anywhere(bool here) const;
  void measure(const Evaluate &evaluate);
  [[nodiscard]] Rounding rounding_of_all_ranks(bool is_single) const;

  bool is_collective_;
  sog2d::RoundingGuard guard_;
  bool is_too_coarse_ = false;
  bool is_first_ = true;
  bool is_given_ = false;
  bool steps_are_single_ = false;
  bool run_needs_double_ = false;
  bool is_counted_ = false;
  bigint last_step_ = -1;
};

}  // namespace LAMMPS_NS::SOG2D
