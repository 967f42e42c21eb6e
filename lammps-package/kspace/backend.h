#pragma once

#include "near/pair_problem.h"

namespace LAMMPS_NS::SOG2D {

/// What does the work of a kspace style in a run: sog2d's solver, or the stock one that it stands
/// in for. The methods are those of KSpace, and leave their results in the style, their `front`.
class Backend {
 public:
  virtual ~Backend() = default;

  virtual void setup() {}
  virtual void reset_grid() {}
  /// The `output` is what the flags ask for.
  virtual void compute(int eflag, int vflag, const sog2d::AtomOutput &output) = 0;
  virtual void compute_group_group(int group_a, int group_b, int overlap_only) = 0;
  virtual void qsum_qsq(int warning_flag) = 0;
  virtual double memory_usage() = 0;

  virtual int timing(int /*repeats*/, double & /*time_3d*/, double & /*time_1d*/) { return 0; }
  virtual int timing_1d(int /*repeats*/, double & /*time*/) { return 0; }
  virtual int timing_3d(int /*repeats*/, double & /*time*/) { return 0; }
};

}  // namespace LAMMPS_NS::SOG2D
