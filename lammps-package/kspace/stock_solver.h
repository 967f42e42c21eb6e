#pragma once

#include <memory>
#include <string>
#include <vector>

#include "kspace.h"
#include "kspace/backend.h"

namespace LAMMPS_NS::SOG2D {

/// The stock solver that a suffixed kspace style, its `front`, hands an input to that sog2d
/// cannot serve. LAMMPS reaches only the front, so all settings come from there and all results go
/// there.
class StockSolver : public Backend, protected Pointers {
 public:
  StockSolver(LAMMPS *lmp, KSpace &front, const std::string &name,
              std::vector<std::string> arguments);
  ~StockSolver() noexcept override = default;  // which that of Pointers need not be

  [[nodiscard]] KSpace &get() const { return *stock_; }

  /// Leaves it to the front to show the g_ewalds and the slab factor.
  void init();

  void setup() override;
  void reset_grid() override { stock_->reset_grid(); }
  void compute(int eflag, int vflag, const sog2d::AtomOutput &output) override;
  void compute_group_group(int group_a, int group_b, int overlap_only) override;
  void qsum_qsq(int warning_flag) override;
  double memory_usage() override { return stock_->memory_usage(); }
  int timing(int n, double &time_3d, double &time_1d) override
  {
    return stock_->timing(n, time_3d, time_1d);
  }
  int timing_1d(int n, double &time) override { return stock_->timing_1d(n, time); }
  int timing_3d(int n, double &time) override { return stock_->timing_3d(n, time); }

 private:
  KSpace &front_;
  std::unique_ptr<KSpace> stock_;
  bool is_set_up_ = false;
};

}  // namespace LAMMPS_NS::SOG2D
