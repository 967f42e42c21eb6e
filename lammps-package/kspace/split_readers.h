#pragma once

#include <set>
#include <string>
#include <vector>

#include "compute.h"
#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// Finds the computes and fixes that read the near or the far field alone. Their values depend on
/// the splitting.
class SplitReaders : protected Pointers {
 public:
  explicit SplitReaders(LAMMPS *lmp) : Pointers(lmp) {}

  /// Once for each kind. `has_tail` says that dispersion is split too. Collective.
  void warn(bool has_tail);
  /// Whether there is any. The atoms of `to_be_charged`, a group mask, count as charged.
  /// Collective.
  [[nodiscard]] bool are_any(bool has_tail, int to_be_charged) const;
  /// Whether one was passed over because its atoms had no charges yet.
  [[nodiscard]] bool awaits_charges() const { return awaits_charges_; }

 private:
  struct Finding {
    std::string habit;
    const char *remedy;
    bool awaits_charges = false;
  };

  [[nodiscard]] std::vector<Finding> find(bool has_tail, int to_be_charged) const;
  [[nodiscard]] bool has_uncharged_side(const Compute &compute, int to_be_charged) const;

  std::set<std::string> warned_;
  bool awaits_charges_ = false;
};

}  // namespace LAMMPS_NS::SOG2D
