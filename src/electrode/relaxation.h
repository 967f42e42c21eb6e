#pragma once

#include <functional>
#include <vector>

#include "electrode/partition.h"

namespace sog2d {

/// The total charges that some parts of the electrodes must have.
struct Constraints {
  Partition parts;
  std::vector<double> totals;
};

struct Relaxation {
  std::vector<double> potentials;  ///< what is left at each atom: constant over a constrained part
  int iterations = 0;
  bool has_converged = false;
};

using Elastance = std::function<std::vector<double>(const std::vector<double> &charges)>;

/// Moves `charges` by conjugate gradients until they cancel the `outside` potentials, as far as the
/// constraints allow. The `threshold` is on the sum of the squares of what they fail to cancel.
Relaxation relax(std::vector<double> &charges, const std::vector<double> &outside,
                 const Elastance &potentials_of, const Partition &rows,
                 const Constraints &constraints, double threshold);

}  // namespace sog2d
