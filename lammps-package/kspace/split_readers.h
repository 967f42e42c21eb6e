#pragma once

#include <set>
#include <string>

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
  /// Whether one was passed over because its atoms had no charges yet.
  [[nodiscard]] bool awaits_charges() const { return awaits_charges_; }

 private:
  [[nodiscard]] bool has_uncharged_side(const Compute &compute) const;
  void warn_once(const std::string &finding, const std::string &remedy);

  std::set<std::string> warned_;
  bool awaits_charges_ = false;
};

}  // namespace LAMMPS_NS::SOG2D
