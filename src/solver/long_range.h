#pragma once

// The two forms of the long-range solver that work on a mesh.

#include <memory>

#include "mesh/window.h"
#include "solver/column_operator.h"
#include "solver/plan.h"
#include "solver/profile.h"

namespace sog2d {

/// For a block whose planes are Chebyshev moments. Sets its potential.
std::unique_ptr<ColumnOperator> long_range_on_layers(const Plan &plan, const Cell &cell,
                                                     const Optics &optics, ColumnBlock &block);

/// For a block of the mid-range mesh, whose planes act as charges. Adds to its potential.
std::unique_ptr<ColumnOperator> long_range_on_planes(const Plan &plan, const Cell &cell,
                                                     const Optics &optics, const Window &window,
                                                     ColumnBlock &block);

}  // namespace sog2d
