#pragma once

#include <optional>
#include <vector>

#include "support/cell.h"

namespace sog2d::test {

/// The atoms of one step in the order of their IDs, and what was computed for them. Whatever the
/// unit system, lengths are in angstroms, charges are in elementary charges and the Coulomb
/// constant is 1, so a force error compares directly with the accuracy of a kspace style.
/// The periodic axes come first. Results that were not computed are empty.
struct State {
  Cell cell;
  std::vector<Site> sites;
  std::vector<int> types;
  std::vector<int> molecules;  // 0 for a free atom

  std::vector<Vec3> forces;
  std::optional<double> energy;
  std::optional<Virial> virial;
  std::vector<double> atom_energies;
  std::vector<Virial> atom_virials;
};

}  // namespace sog2d::test
