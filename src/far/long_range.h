#pragma once

// The two forms of the long-range solver that work on a mesh.

#include <memory>

#include "far/column_operator.h"
#include "far/plan.h"
#include "far/profile.h"
#include "mesh/window.h"

namespace sog2d {

/// For a block whose planes are Chebyshev moments. Sets its potential.
std::unique_ptr<ColumnOperator> long_range_on_layers(const Plan &plan, const Cell &cell,
                                                     const KernelOptions &options,
                                                     ColumnBlock &block);

/// For a block of the mid-range mesh, whose planes act as charges. Adds to its potential.
std::unique_ptr<ColumnOperator> long_range_on_planes(const Plan &plan, const Cell &cell,
                                                     const KernelOptions &options,
                                                     const Window &window, ColumnBlock &block);

}  // namespace sog2d
