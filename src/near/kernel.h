#pragma once

#include "near/packed_sums.h"

namespace sog2d {

/// One thread's part in the sum over a subset of a list.
template <typename Real>
struct PairTask {
  const PairList &list;
  std::size_t subset;
  Range clusters;
  const Interactions &interactions;
  const AtomOutput &output;  ///< says what is wanted
  const PackedSites<Real> &sites;
  PackedSums<Real> &sums;
};

/// Adds the pairs in the rows to the packed forces, and to the packed tallies that the output has
/// arrays for. The forces do not depend on what else is wanted, to the last bit.
PairTotals run_kernel(const PairTask<float> &task);
PairTotals run_kernel(const PairTask<double> &task);

}  // namespace sog2d
