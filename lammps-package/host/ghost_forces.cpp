#include "host/ghost_forces.h"

#include <algorithm>

#include "atom.h"
#include "comm.h"

namespace LAMMPS_NS::SOG2D {

double *GhostForces::start()
{
  forces_.assign(std::size_t{3} * (atom->nlocal + atom->nghost), 0);
  return forces_.data();
}

void GhostForces::deliver()
{
  comm->reverse_comm(static_cast<Pair *>(this));
  for (int i = 0; i < atom->nlocal; ++i)
    for (int c = 0; c < 3; ++c) atom->f[i][c] += forces_[std::size_t{3} * i + c];
}

int GhostForces::pack_reverse_comm(int count, int first, double *buffer)
{
  std::copy_n(forces_.data() + std::size_t{3} * first, 3 * count, buffer);
  return 3 * count;
}

void GhostForces::unpack_reverse_comm(int count, int *atoms, double *buffer)
{
  for (int n = 0; n < count; ++n)
    for (int c = 0; c < 3; ++c) forces_[std::size_t{3} * atoms[n] + c] += *buffer++;
}

}  // namespace LAMMPS_NS::SOG2D
