#pragma once

#include <memory>

#include "far/column_operator.h"
#include "mesh/window.h"

namespace sog2d {

/// Sets the block's potential to that of all Gaussians in a bulk, but for their zero wave. The
/// `cell` must outlive the operator, and be that of the waves.
std::unique_ptr<ColumnOperator> periodic_columns_operator(const Plan &plan, const Cell &cell,
                                                          const Window &window, ColumnBlock &block);

}  // namespace sog2d
