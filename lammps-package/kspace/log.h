#pragma once

#include <optional>
#include <set>

#include "pointers.h"
#include "solver/solver.h"

namespace LAMMPS_NS::SOG2D {

/// What the kspace style tells the user about its plans and their errors.
class Log : protected Pointers {
 public:
  explicit Log(LAMMPS *lmp) : Pointers(lmp) {}

  /// A block of lines. `stock_precision` is 0 unless a stock pair style supplies the near field.
  void plan_for_run(const sog2d::Term &term, double stock_precision);
  /// One line.
  void plan_during_run(const sog2d::Term &term, sog2d::Cause cause);
  void warn_of_new_splitting(sog2d::Cause cause);

  /// The precision of the steps, if that is news, and what `verify` has found.
  void first_evaluation(const sog2d::FarResult &result, const sog2d::Solver &solver,
                        double unit_force);

 private:
  void warn_of_miss(const sog2d::PlanController &controller);
  void precision(double rounding, double requested, bool is_single);

  std::set<sog2d::Law> missed_;  // of which the user has been warned
  std::optional<bool> was_single_;
  bool has_told_of_tables_ = false;
};

}  // namespace LAMMPS_NS::SOG2D
