#pragma once

#include <string>

#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// A number, or an equal-style variable.
class NumberOrVariable {
 public:
  NumberOrVariable() = default;
  NumberOrVariable(LAMMPS *lmp, const std::string &word);

  /// Collective.
  [[nodiscard]] double value(LAMMPS *lmp) const;
  [[nodiscard]] bool is_always_zero() const { return variable_.empty() && constant_ == 0; }

 private:
  double constant_ = 0;
  std::string variable_;
};

}  // namespace LAMMPS_NS::SOG2D
