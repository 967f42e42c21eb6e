#pragma once

#include "atoms/atoms.h"
#include "atoms/type_set.h"
#include "control/activity.h"
#include "control/plan_controller.h"
#include "mesh/decomposition.h"

namespace sog2d {

class Term;

/// The program that a solver works for. The solver asks for each thing when it needs it, and asks
/// on all ranks at once.
class Host {
 public:
  virtual ~Host() = default;

  [[nodiscard]] virtual const Decomposition &decomposition() const = 0;
  [[nodiscard]] virtual Atoms atoms() = 0;
  [[nodiscard]] virtual RunState run_state() const = 0;

  /// In the host's units, with any factor on the far field.
  [[nodiscard]] virtual double coulomb_constant() const { return 1; }
  [[nodiscard]] virtual Walls walls() const { return {}; }
  /// Of the upper wall over the lower, for a Coulomb constant of 1. Asked once in an evaluation.
  [[nodiscard]] virtual double voltage() { return 0; }
  /// All points that Solver::fields_at() will be given, each on some one rank.
  [[nodiscard]] virtual Span<const Vec3> probed_points() const { return {}; }

  /// Whether some near field of a law is left out or scaled now, which holds the splitting.
  virtual bool is_near_field_partial(Law /*law*/) { return false; }
  /// Before a near field that may become partial meets new types with charges.
  virtual void check_charged_types(const TypeSet & /*types*/) {}
  virtual void note_new_plan(const Term & /*term*/, const NewPlan & /*plan*/) {}
};

}  // namespace sog2d
