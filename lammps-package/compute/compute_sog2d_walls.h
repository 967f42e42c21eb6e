#pragma once

#include <array>

#include "compute.h"
#include "host/solver_host.h"

namespace LAMMPS_NS {

/// The charges on the lower and the upper wall.
class ComputeSOG2DWalls : public Compute {
 public:
  ComputeSOG2DWalls(LAMMPS *lmp, int narg, char **arg);

  void init() override;
  void compute_vector() override;

 private:
  [[nodiscard]] SOG2D::SolverHost &solver() const;

  std::array<double, 2> charges_{};
};

}  // namespace LAMMPS_NS
