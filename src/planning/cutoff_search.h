#pragma once

#include <functional>

#include "planning/cutoff_scope.h"

namespace sog2d {

/// The cost of a step with a cutoff. It is infinite if the mesh would be past the limit, and not a
/// number if no plan meets the goal for another reason.
using CostOfCutoff = std::function<double(double cutoff)>;

/// Walks downhill from `start` on a ladder of round cutoffs, which has the `given` one as a rung.
/// A longer one must be clearly cheaper than the start.
double cheapest_cutoff(double given, double start, const CutoffScope &scope,
                       const CostOfCutoff &cost_of);

}  // namespace sog2d
