#pragma once

#include "arrays/problem.h"

namespace sog2d {

/// What a plan for a problem is made for.
struct Aim {
  /// There must be some charges.
  explicit Aim(const Problem &problem);

  /// Whether a plan for this aim will do for a later one.
  [[nodiscard]] bool serves(const Aim &later) const;

  Cell cell;
  std::size_t charged;
  double rms_charge;
  double accuracy;
  bool has_targets;
  bool is_brief;  ///< see Request
  double error;   ///< to ask of the solver
};

/// Whether any length of a cell has changed by more than a fraction.
bool is_strained(const Cell &from, const Cell &to, double fraction);

}  // namespace sog2d
