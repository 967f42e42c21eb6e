#pragma once

// Reads a State from the handle of a LAMMPS instance.

#include <mpi.h>

#include <string>

#include "state.h"

namespace sog2d::test {

/// A State's units, expressed in those of the instance.
struct Units {
  double length = 1;
  double charge = 1;
  double energy = 1;
};

Units units_of(void *handle);

MPI_Comm ranks_of(void *handle);

/// The atoms and their forces.
State read_atoms(void *handle);

/// The commands that make the first and last steps of a run compute what read_results needs.
std::string request_results(void *handle);

/// The atoms, their forces, and the energies and virials of the pair and kspace styles.
State read_results(void *handle);

}  // namespace sog2d::test
