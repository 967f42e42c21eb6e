#pragma once

#include <limits>
#include <memory>
#include <string>

#include "kspace/own_solver.h"
#include "kspace/replicas.h"

namespace LAMMPS_NS {

/// The kspace style. Its init() decides whether sog2d or a stock solver does the work.
class KSpaceSOG2D : public SOG2D::Settings, public SOG2D::SolverStyle, public SOG2D::Replica {
 public:
  explicit KSpaceSOG2D(LAMMPS *lmp);

  void init() override { start(false); }
  SOG2D::SolverHost *solver_host() override { return stock_ ? nullptr : &own_; }
  void resume() override;

  void setup() override { backend_->setup(); }
  void reset_grid() override { backend_->reset_grid(); }
  void compute(int eflag, int vflag) override;
  void compute_group_group(int a, int b, int overlap_only) override
  {
    backend_->compute_group_group(a, b, overlap_only);
  }
  void qsum_qsq(int warning_flag) override { backend_->qsum_qsq(warning_flag); }
  double memory_usage() override;
  int timing(int n, double &time_3d, double &time_1d) override
  {
    return backend_->timing(n, time_3d = UNTIMED, time_1d = UNTIMED);
  }
  int timing_1d(int n, double &time) override { return backend_->timing_1d(n, time = UNTIMED); }
  int timing_3d(int n, double &time) override { return backend_->timing_3d(n, time = UNTIMED); }

 protected:
  SOG2D::OwnSolver own_;
  std::unique_ptr<SOG2D::StockSolver> stock_;
  bool serves_stock_electrodes_ = false;

 private:
  // LAMMPS doubles the repeats of a timing for as long as the time is below a second.
  static constexpr double UNTIMED = std::numeric_limits<double>::quiet_NaN();

  void start(bool is_resumed);
  void fall_back(const std::string &reason);

  SOG2D::Backend *backend_ = &own_;
};

class KSpaceSOG2DTIP4P : public KSpaceSOG2D {
 public:
  explicit KSpaceSOG2DTIP4P(LAMMPS *lmp) : KSpaceSOG2D(lmp) { tip4pflag = 1; }
};

}  // namespace LAMMPS_NS
