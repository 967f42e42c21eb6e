#pragma once

// The files of LAMMPS's fix electrode: a line of atom IDs, and then a line of numbers for each of
// them. Both functions are collective, and throw a Refusal.

#include <cstdint>
#include <string>
#include <vector>

#include "electrode/symmetric_matrix.h"

namespace sog2d {

/// `values` is a square matrix or a vector.
void write_rows(const std::string &path, const std::vector<std::int64_t> &ids,
                const std::vector<double> &values, const Communicator &comm);

/// The file may have the `ids` in any order.
SymmetricMatrix read_matrix(const std::string &path, const std::vector<std::int64_t> &ids,
                            const Communicator &comm);

}  // namespace sog2d
