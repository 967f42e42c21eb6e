#pragma once

#include <vector>

#include "atoms/atoms.h"
#include "near/pair_problem.h"
#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// The oscillators of fix drude, which must exist.
class Drude : protected Pointers {
 public:
  enum Role { RIGID, CORE, PARTICLE };

  explicit Drude(LAMMPS *lmp) : Pointers(lmp) {}

  /// Before each run.
  void init() { numbering_ = {}; }

  [[nodiscard]] Role role_of(int type) const;
  /// One for each atom.
  const sog2d::Oscillator *oscillators();

 private:
  sog2d::Numbering numbering_;
  std::vector<sog2d::Oscillator> oscillators_;
};

}  // namespace LAMMPS_NS::SOG2D
