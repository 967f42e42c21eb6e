#pragma once

#include <cstdint>

#include "planning/replanning.h"

namespace sog2d {

/// Where a host is in its work. The same on all ranks.
struct RunState {
  enum class Mode : std::uint8_t { IDLE, DYNAMICS, MINIMISATION };

  Mode mode = Mode::DYNAMICS;
  std::int64_t step = 0;
  std::int64_t list_builds = 0;          ///< in this run
  bool is_setting_up = false;            ///< a run, or a frame that may be unlike the last
  bool has_substeps = false;             ///< in which some forces are computed several times
  bool are_moves_due = false;            ///< whose energies may be subtracted from each other
  Region bounds = Region::everything();  ///< past which atoms are lost
};

/// Works out from a host's states what it is doing, which it does not say.
class Activity {
 public:
  void note_set_up() { is_first_evaluation_ = true; }
  void note_evaluation(const RunState &state);
  /// Monte Carlo moves report their charges before they build their lists.
  void note_new_charges() { has_new_charges_ = true; }

  [[nodiscard]] bool is_first_evaluation() const { return is_first_evaluation_; }

  /// Whether a run or a frame has been set up, and not yet evaluated.
  [[nodiscard]] bool is_at_start(const RunState &state) const;

  [[nodiscard]] ReviewContext context(const RunState &state, StepPhase phase) const;

 private:
  bool is_first_evaluation_ = true;
  bool has_new_charges_ = false;
  std::int64_t last_step_ = 0;
  std::int64_t last_builds_ = 0;
};

}  // namespace sog2d
