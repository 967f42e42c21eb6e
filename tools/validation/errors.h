#pragma once

// The paper's measure of error: the largest difference over the largest exact value.

#include <vector>

#include "far/plan.h"
#include "references.h"

namespace sog2d::studies {

double relative_error(const std::vector<double> &found, const std::vector<double> &exact);

/// The near and the far field at the probes.
std::vector<Field> whole_fields(const Ions &ions, const Plan &plan);

Potentials potentials_of(const std::vector<Field> &fields);

/// Of the potential of the plan's Gaussians alone.
double far_field_error(const Ions &ions, const Plan &plan, const Potentials &exact);

}  // namespace sog2d::studies
