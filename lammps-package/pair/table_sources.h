#pragma once

#include <map>
#include <utility>

#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// What pair_style table knows of each two types, and tells nobody.
class TableSources : protected Pointers {
 public:
  struct Source {
    int command = 0;   ///< the number of the pair_coeff that gave it
    double start = 0;  ///< from here on, asking the style is no error
  };

  explicit TableSources(LAMMPS *lmp) : Pointers(lmp) {}

  /// The arguments of a pair_coeff that the style has taken. Collective.
  void note(char **arg);
  /// With i <= j.
  [[nodiscard]] Source of(int i, int j) const;

 private:
  int commands_ = 0;
  std::map<std::pair<int, int>, Source> sources_;
};

}  // namespace LAMMPS_NS::SOG2D
