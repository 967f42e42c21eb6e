#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// When a bond of the BPM styles breaks, they edit LAMMPS's lists at once and the atoms' special
/// partners only later. This tells what those lists hold.
class BreakableBonds : protected Pointers {
 public:
  explicit BreakableBonds(LAMMPS *lmp) : Pointers(lmp) {}

  /// Call between runs, when the special partners have caught up. Collective.
  void init();

  [[nodiscard]] bool can_break() const;
  /// Changes when one does.
  [[nodiscard]] std::uint64_t signature() const;

  [[nodiscard]] std::vector<tagint> partners_of(int i) const;

 private:
  // Sorted pairs that are bonded or special but not both, as delete_bonds may leave them.
  std::vector<std::array<tagint, 2>> stale_;
};

}  // namespace LAMMPS_NS::SOG2D
