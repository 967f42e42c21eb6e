#pragma once

// What a state's results should be if Coulomb's law alone acts, and not within a molecule.

#include "state.h"
#include "support/cell.h"

namespace sog2d::test {

double length(const Vec3 &vector);

/// The offset of `to` from the image of `from` in the same cell-sized neighbourhood.
Vec3 nearest_offset(const Cell &cell, const Site &to, const Site &from);

/// Forces and energies by the direct sum.
State exact_forces_and_energies(const State &atoms);

/// The same with the virials, by their pairwise definition.
State exact_results(const State &atoms);

/// Moves each oxygen to its TIP4P M site.
State with_m_sites(State state);

/// Hands the results of the M sites back to their molecules' atoms.
State shared_among_atoms(State exact);

}  // namespace sog2d::test
