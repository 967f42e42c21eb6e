#pragma once

#include "far/plan.h"

namespace sog2d {

/// The constant potential of a unit charge that a plan's stages leave out, times the measure of the
/// cell. It sets the convention for a net charge, which docs/boundaries.md states for each box.
double missing_zero_wave(const Plan &plan, const Cell &cell);

}  // namespace sog2d
