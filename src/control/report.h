#pragma once

// A plan in words, for the log.

#include <string>

#include "control/active_plan.h"

namespace sog2d {

/// One indented line for each part, with its expected error as a fraction of `unit_force`.
std::string describe(const ActivePlan &active_plan, double unit_force, int ranks);

/// The splitting and the mesh, within a line.
std::string summarise(const ActivePlan &active_plan);

}  // namespace sog2d
