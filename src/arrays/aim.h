#pragma once

#include "arrays/problem.h"

namespace sog2d {

/// What a plan for a problem is made for.
struct Aim {
  /// There must be some charges. The mesh must cover the `spans`. A plan that will last repays
  /// more care. Throws a Refusal for an accuracy that no plan could give.
  Aim(const Problem &problem, const Vec3 &spans, bool will_last);

  /// Whether a plan for this aim will do for a later one.
  [[nodiscard]] bool serves(const Aim &later) const;

  Cell cell;
  Vec3 spans;  ///< each with the spacing added
  std::size_t charged;
  double rms_charge;
  double accuracy;
  bool has_targets;
  bool will_last;
  bool is_brief;  ///< see Request
  double error;   ///< to ask of the solver
};

/// Whether any length of a cell has changed by more than a fraction.
bool is_strained(const Cell &from, const Cell &to, double fraction);

}  // namespace sog2d
