#pragma once

#include <memory>
#include <string>
#include <vector>

#include "kspace.h"

namespace LAMMPS_NS::SOG2D {

/// The stock solver that a suffixed kspace style, its `front`, hands an input to when it is no
/// slab. LAMMPS reaches only the front, so all settings come from there and all results go there.
class StockSolver : protected Pointers {
 public:
  StockSolver(LAMMPS *lmp, KSpace &front, const std::string &name,
              std::vector<std::string> arguments);

  [[nodiscard]] KSpace &get() const { return *stock_; }

  /// Leaves it to the front to show the g_ewalds and the slab factor.
  void init();
  void setup();
  void compute(int eflag, int vflag);
  void compute_group_group(int group_a, int group_b, int overlap_only);
  void qsum_qsq(int warning_flag);

 private:
  KSpace &front_;
  std::unique_ptr<KSpace> stock_;
  bool is_set_up_ = false;
};

}  // namespace LAMMPS_NS::SOG2D
