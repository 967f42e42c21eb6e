#pragma once

#include <memory>

#include "mesh/window.h"
#include "solver/column_operator.h"
#include "solver/plan.h"
#include "solver/profile.h"

namespace sog2d {

/// Sets the block's potential to that of the mid-range Gaussians, by a zero-padded FFT along z.
std::unique_ptr<ColumnOperator> mid_range_operator(const Plan &plan, const Optics &optics,
                                                   const Window &window, ColumnBlock &block);

}  // namespace sog2d
