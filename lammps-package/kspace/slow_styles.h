#pragma once

#include <set>
#include <string>

#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// Names in the log the pair styles that run in LAMMPS's own loop, if they take most of a step.
class SlowStyles : protected Pointers {
 public:
  explicit SlowStyles(LAMMPS *lmp) : Pointers(lmp) {}

  /// For each evaluation, with all the time that our own pair styles have taken.
  void watch(double own_seconds);

 private:
  struct Clocks {
    bigint step = -1;
    double whole = 0;
    double stock = 0;
  };

  [[nodiscard]] Clocks read_clocks(double own_seconds) const;
  void tell(double share);

  Clocks start_;
  bool has_judged_ = false;
  std::set<std::string> told_;
};

}  // namespace LAMMPS_NS::SOG2D
