#pragma once

#include <optional>

#include "planning/supervisor.h"
#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// What the kspace style tells the user about its plans and their errors.
class PlanLog : protected Pointers {
 public:
  explicit PlanLog(LAMMPS *lmp) : Pointers(lmp) {}

  /// A block of lines. `stock_precision` is 0 unless a stock pair style supplies the near field.
  void plan_for_run(const sog2d::Supervisor &supervisor, const sog2d::Charges &charges,
                    double units, double stock_precision);

  /// One line.
  void plan_during_run(const sog2d::Supervisor &supervisor, sog2d::Cause cause);

  void warn_of_new_splitting();

 private:
  void warn_of_miss(const sog2d::Supervisor &supervisor);

  bool has_warned_ = false;
};

/// What it tells of the steps as a whole. Errors are relative.
class StepLog : protected Pointers {
 public:
  explicit StepLog(LAMMPS *lmp) : Pointers(lmp) {}

  void note_new_plan() { was_single_.reset(); }
  /// One line, after a new plan or for another precision.
  void precision(double rounding, double requested, bool is_single);
  void verification(double measured, double requested, std::size_t atoms, bool has_stock_style);

 private:
  std::optional<bool> was_single_;
};

}  // namespace LAMMPS_NS::SOG2D
