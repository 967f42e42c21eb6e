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

  /// Notes the bonds as they are now, and returns whether they can break.
  bool remember();
  [[nodiscard]] bool have_changed() const { return can_break_ && signature() != signature_; }

  void find_partners(int i, std::vector<tagint> &partners) const;

 private:
  [[nodiscard]] std::uint64_t signature() const;

  bool can_break_ = false;
  std::uint64_t signature_ = 0;
  // Sorted pairs that are bonded or special but not both, as delete_bonds may leave them.
  std::vector<std::array<tagint, 2>> stale_;
};

}  // namespace LAMMPS_NS::SOG2D
