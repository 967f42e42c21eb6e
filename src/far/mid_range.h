#pragma once

#include <memory>

#include "far/column_operator.h"
#include "far/plan.h"
#include "far/profile.h"
#include "mesh/window.h"

namespace sog2d {

/// Sets the block's potential to that of the mid-range Gaussians, by a zero-padded FFT along z.
std::unique_ptr<ColumnOperator> mid_range_operator(const Plan &plan, const KernelOptions &options,
                                                   const Window &window, ColumnBlock &block);

}  // namespace sog2d
