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
  void plan_for_run(const sog2d::Supervisor &supervisor, double stock_precision);

  /// One line.
  void plan_during_run(const sog2d::Supervisor &supervisor, sog2d::Cause cause);

  void warn_of_new_splitting();

  /// One line, for a new plan or another precision.
  void precision(const sog2d::Request &request, double rounding, bool is_single);

  void verification(const sog2d::Supervisor &supervisor, double measured, std::size_t atoms);

 private:
  void warn_of_miss(const sog2d::Supervisor &supervisor);

  bool has_warned_ = false;
  std::optional<bool> was_single_;
};

}  // namespace LAMMPS_NS::SOG2D
