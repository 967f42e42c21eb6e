#pragma once

#include <array>
#include <string>

#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// Tells the user how the run uses its cores, and when it wastes some. All of it is collective.
class CoreUse : protected Pointers {
 public:
  explicit CoreUse(LAMMPS *lmp) : Pointers(lmp) {}

  /// If their number is news.
  void tell_of_threads(int wanted);
  /// Once, if the box is cut across empty space. The atoms must be on their ranks.
  void tell_of_idle_ranks();

 private:
  void warn_of_crowding(int threads);
  [[nodiscard]] std::array<bool, 3> filled_axes() const;
  [[nodiscard]] bool are_columns_even(const std::array<bool, 3> &across) const;
  [[nodiscard]] std::string remedy_for_idle_ranks() const;

  int wanted_threads_ = 1;
  bool has_told_of_idle_ranks_ = false;
};

}  // namespace LAMMPS_NS::SOG2D
