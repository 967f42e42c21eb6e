#pragma once

#include "far/far_field.h"

namespace sog2d {

/// Adds what comes with holding the upper of two metals at a voltage above the lower, the work of
/// the source included. The multipoles are those of all ranks, about the walls' origin.
inline void add_voltage(double voltage, const Walls &walls, const Cell &cell,
                        Span<const Site> sites, const Wanted &wanted, const Multipoles &multipoles,
                        Solution &solution)
{
  const double slope = voltage / walls.width();
  for_each_share(sites.size(), [&](Range share) {
    for (const std::size_t i : share) {
      solution.fields[i].e[2] -= slope;
      // Twice, because a site shares this energy with no other.
      solution.fields[i].potential += 2 * slope * (sites[i].z - walls.origin());
    }
  });
  if (wanted.forces_only) return;
  const double stored = walls.capacitance(cell) * square(voltage) / 2;
  solution.energy += slope * multipoles.dipole - stored;
  for (int c = 0; c < 3; ++c) solution.virial[c] += c < 2 ? stored : -stored;
}

}  // namespace sog2d
