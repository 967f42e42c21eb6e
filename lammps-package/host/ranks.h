#pragma once

#include "sog2d_mpi.h"
#include "support/communicator.h"

namespace LAMMPS_NS::SOG2D {

inline sog2d::Communicator ranks_of(MPI_Comm comm)
{
  return sog2d::Communicator(sog2d_mpi_transport(comm));
}

}  // namespace LAMMPS_NS::SOG2D
