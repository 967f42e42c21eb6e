#pragma once

#include <string>

#include "planning/supervisor.h"
#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// What the kspace style tells the user about its plans and their errors.
class PlanLog : protected Pointers {
 public:
  explicit PlanLog(LAMMPS *lmp) : Pointers(lmp) {}

  /// A block of lines. Refuses a request that no plan comes near. `stock_precision` is 0 unless
  /// a stock pair style supplies the near field.
  void plan_for_run(const sog2d::Supervisor &supervisor, double stock_precision);

  /// One line.
  void plan_during_run(const sog2d::Supervisor &supervisor, const std::string &reason);

  void verification(const sog2d::Supervisor &supervisor, double measured, std::size_t atoms);

 private:
  void warn_of_miss(const sog2d::Supervisor &supervisor);

  /// The force between two unit charges a unit apart, in the medium if that weakens it, for a
  /// Coulomb constant of 1.
  [[nodiscard]] double unit_force(const sog2d::Request &request) const;

  bool has_warned_ = false;
};

}  // namespace LAMMPS_NS::SOG2D
