#pragma once

// A plan in words, for the log.

#include <string>

#include "planning/engine.h"

namespace sog2d {

/// One indented line for each part, with its expected error as a fraction of `unit_force`.
std::string describe(const Engine &engine, double unit_force);

/// The splitting and the mesh, within a line.
std::string summarise(const Plan &plan);

}  // namespace sog2d
