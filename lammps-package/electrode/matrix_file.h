#pragma once

// The files of the stock fix: a line of atom IDs, and then a line of numbers for each of them.
// Both functions are collective, and throw a Refusal.

#include <string>
#include <vector>

#include "electrode/symmetric_matrix.h"
#include "lmptype.h"

namespace LAMMPS_NS::SOG2D {

/// `values` is a square matrix or a vector.
void write_rows(const std::string &path, const std::vector<tagint> &ids,
                const std::vector<double> &values, MPI_Comm comm);

/// The file may have the `ids` in any order.
sog2d::SymmetricMatrix read_matrix(const std::string &path, const std::vector<tagint> &ids,
                                   MPI_Comm comm);

}  // namespace LAMMPS_NS::SOG2D
