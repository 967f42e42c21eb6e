#pragma once

#include "near/near_table.h"
#include "support/cell.h"
#include "support/communicator.h"
#include "support/span.h"
#include "walls/walls.h"

namespace sog2d {

/// How much the near field's energy of all ranks' sites rises if one table takes the place of
/// another. Collective.
double energy_of_table_change(const NearTable &from, const NearTable &to, const Cell &cell,
                              const Walls &walls, Span<const Site> sites, const Communicator &comm);

/// The virial zz - (xx + yy) / 2 of the far field between the pairs inside the cutoff. Collective.
double tension_in_table(const NearTable &table, const Cell &cell, Span<const Site> sites,
                        const Communicator &comm);

}  // namespace sog2d
