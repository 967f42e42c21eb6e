#pragma once

#include <initializer_list>

#include "planning/supervisor.h"
#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// Works out what LAMMPS is doing, which it does not tell a kspace style.
class Activity : protected Pointers {
 public:
  explicit Activity(LAMMPS *lmp) : Pointers(lmp) {}

  void note_init() { is_first_evaluation_ = true; }
  void note_evaluation();
  /// Monte Carlo fixes report the charges of a move before they build its lists.
  void note_new_charges() { has_new_charges_ = true; }

  [[nodiscard]] bool is_first_evaluation() const { return is_first_evaluation_; }

  /// Whether a run or a frame of rerun has been set up, and not yet evaluated.
  [[nodiscard]] bool is_at_start() const;

  /// Whether the current command is a run or a minimisation, and not one that only initialises.
  [[nodiscard]] bool is_running() const;

  [[nodiscard]] bool is_dynamics() const;

  /// Whether the current command initialises only to write a file.
  [[nodiscard]] bool is_writing() const;

  /// Whether a fix may bring in atoms, for a trial or for good.
  [[nodiscard]] bool may_insert_atoms() const;
  /// Whether one does so with no word to the kspace style before the pair style computes.
  [[nodiscard]] bool may_insert_unannounced() const;

  [[nodiscard]] sog2d::Situation situation(sog2d::Moment moment) const;

 private:
  [[nodiscard]] bool has_any_fix(std::initializer_list<const char *> styles) const;

  bool is_first_evaluation_ = true;
  bool has_new_charges_ = false;
  bigint last_step_ = 0;
  bigint last_builds_ = 0;
};

}  // namespace LAMMPS_NS::SOG2D
