#pragma once

// An input under the suffix, beside the same input in stock LAMMPS.

#include <functional>
#include <string>

#include "simulation.h"

namespace sog2d::test {

/// Defines the box and the atoms, after the commands that it is given.
using Loader = std::function<void(Simulation &, const std::string &preamble)>;

/// Salt water in a periodic box, whose bonded pairs count in part.
void load_bulk_water(Simulation &simulation, const std::string &preamble);

/// Stock Ewald with no table, good to the 4e-7 of its pair styles' erfc.
inline const std::string STOCK_EWALD = "pair_modify table 0\nkspace_style ewald 1e-10\n";

/// Expects the core to sum all pairs, and to give the results of STOCK_EWALD. So must a step of
/// dynamics, in mixed precision. `keywords` are commands for after either kspace style.
void expect_as_stock(const Loader &load, const std::string &pairs, double tolerance,
                     const std::string &keywords = "");

/// The same for the energy and force between the cations and the rest of the bulk water, which
/// compute group/group finds pair by pair.
void expect_stock_pairs(const std::string &pairs, const std::string &keywords = "");

/// Expects a restart file and a data file to be those of stock LAMMPS, and to open in both.
/// `again` is what the input must repeat after read_restart.
void expect_stock_files(const Loader &load, const std::string &pairs, const std::string &again);

}  // namespace sog2d::test
