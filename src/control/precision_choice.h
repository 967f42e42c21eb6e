#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <optional>

#include "control/activity.h"
#include "control/rounding_guard.h"
#include "support/communicator.h"
#include "support/precision.h"

namespace sog2d {

/// The RMS force that single precision adds, in some parts of a step.
struct Rounding {
  double error = 0;
  bool is_single = false;
  std::optional<double> of_tables{};  ///< the same for the tables of curves, if there are any

  void add(const Rounding &more)
  {
    error = std::hypot(error, more.error);
    is_single = is_single || more.is_single;
  }
};

struct PrecisionRequest {
  std::optional<Precision> given;  ///< by the user
  double error = 0;                ///< the RMS force error allowed in all
  bool needs_double = false;       ///< for the whole run, unless it is given
  RunState state;
  Communicator comm;
  std::size_t owned = 0;  ///< atoms, and then those with the ghosts
  std::size_t count = 0;
};

/// Picks the precision of each evaluation of one near field, or of the far field.
class PrecisionChoice {
 public:
  /// If `is_collective`, so is evaluating, and all ranks choose alike. The caller must then tell
  /// all ranks of a change if any is due.
  explicit PrecisionChoice(bool is_collective) : is_collective_(is_collective) {}

  /// Adds the forces on all atoms, ghosts too, to an array.
  using Evaluate = std::function<void(Precision, double *forces)>;

  void note_set_up() { is_first_ = true; }
  /// The forces are computed in another way from now on.
  void note_change() { guard_.expire(); }
  [[nodiscard]] bool is_due() const { return guard_.is_due(); }

  /// The first evaluation of a run is collective, and adds to the `rounding` of the run's steps.
  Precision choose(const PrecisionRequest &request, const Evaluate &evaluate, Rounding &rounding);
  /// What choose() will return next, unless it measures the rounding again.
  [[nodiscard]] Precision foresee(const RunState &state) const;
  /// Call with the owned atoms' forces when they have been added.
  void note_forces(Span<const double> forces);

 private:
  [[nodiscard]] bool is_step_of_dynamics(const RunState &state) const;
  void measure(const PrecisionRequest &request, const Evaluate &evaluate);
  [[nodiscard]] Rounding rounding_of_all_ranks(const PrecisionRequest &request) const;

  bool is_collective_;
  RoundingGuard guard_;
  bool is_too_coarse_ = false;
  bool is_first_ = true;
  bool is_given_ = false;
  bool steps_are_single_ = false;
  bool is_counted_ = false;
  std::int64_t last_step_ = -1;
};

}  // namespace sog2d
