#pragma once

#include <memory>
#include <string>
#include <vector>

#include "kspace.h"

namespace LAMMPS_NS::SOG2D {

/// The stock solver that a suffixed kspace style, its `front`, hands an input to when it is no
/// slab.
class StockSolver : protected Pointers {
 public:
  /// `keywords` are for kspace_modify. Settings that are public members are taken from the front.
  StockSolver(LAMMPS *lmp, KSpace &front, const std::string &name,
              const std::vector<std::string> &arguments, const std::string &keywords);

  [[nodiscard]] KSpace &get() const { return *stock_; }

  /// These two leave their results in the front.
  void compute(int eflag, int vflag);
  void compute_group_group(int group_a, int group_b, int overlap_only);

 private:
  KSpace &front_;
  std::unique_ptr<KSpace> stock_;
};

}  // namespace LAMMPS_NS::SOG2D
