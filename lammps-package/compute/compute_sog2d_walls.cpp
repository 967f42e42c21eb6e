#include "compute/compute_sog2d_walls.h"

#include "error.h"
#include "force.h"
#include "kspace/kspace_sog2d.h"
#include "update.h"

namespace LAMMPS_NS {

ComputeSOG2DWalls::ComputeSOG2DWalls(LAMMPS *lmp, int narg, char **arg) : Compute(lmp, narg, arg)
{
  if (narg != 3 || igroup != 0)
    error->all(FLERR,
               "Compute sog2d/walls takes the group all and no arguments, as in 'compute q all "
               "sog2d/walls'");
  vector_flag = 1;
  size_vector = static_cast<int>(charges_.size());
  extvector = 0;
  vector = charges_.data();
}

SOG2D::SolverHost &ComputeSOG2DWalls::solver() const
{
  auto *found = dynamic_cast<KSpaceSOG2D *>(force->kspace);
  if (!found || !found->solver_host() || !found->wall_options().any())
    error->all(FLERR, "Compute sog2d/walls needs kspace_style sog2d and 'kspace_modify wall'");
  return *found->solver_host();
}

void ComputeSOG2DWalls::init()
{
  (void)solver();
}

void ComputeSOG2DWalls::compute_vector()
{
  invoked_vector = update->ntimestep;
  solver().use([&](sog2d::Solver &walled) { charges_ = walled.wall_charges(); });
}

}  // namespace LAMMPS_NS
