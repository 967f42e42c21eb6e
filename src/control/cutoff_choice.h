#pragma once

#include "control/error_meter.h"
#include "planning/replanning.h"

namespace sog2d {

/// The cutoff that makes a step cheapest for these charges, whose errors are `bias` times the
/// model's. It is longer than `start` only if that is clearly better. Collective.
double choose_cutoff(double start, double bias, const Replan &replan, const ChargesOnMesh &placed,
                     const Request &request, const Communicator &comm);

}  // namespace sog2d
