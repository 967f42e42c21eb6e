#pragma once

#include <array>
#include <vector>

#include "support/cell.h"
#include "support/communicator.h"
#include "support/span.h"

namespace sog2d {

Region bounds_of(Span<const Site> sites);

/// This rank's sites, and at least those images of any rank's that are within `reach` of them.
/// Collective.
std::vector<Site> sites_around(const Cell &cell, Span<const Site> sites, double reach,
                               const Communicator &comm);

}  // namespace sog2d
