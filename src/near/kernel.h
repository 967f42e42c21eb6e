#pragma once

#include "near/packed_sites.h"

namespace sog2d {

/// Adds the pairs in the rows of the list to the packed forces, and to the packed tallies that
/// `output` has arrays for. The forces do not depend on what else is wanted, to the last bit.
PairTotals run_kernel(const PairList &list, std::size_t subset, const Interactions &interactions,
                      const AtomOutput &output, PackedSites<float> &sites);
PairTotals run_kernel(const PairList &list, std::size_t subset, const Interactions &interactions,
                      const AtomOutput &output, PackedSites<double> &sites);

}  // namespace sog2d
