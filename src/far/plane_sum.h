#pragma once

#include <memory>

#include "far/column_operator.h"
#include "far/plan.h"
#include "far/profile.h"
#include "mesh/window.h"

namespace sog2d {

/// Sets the block's potential to that of all Gaussians, summed from plane to plane. For short
/// columns this is cheaper than a padded FFT and a Chebyshev series, and needs neither.
std::unique_ptr<ColumnOperator> plane_sum_operator(const Plan &plan, const KernelOptions &options,
                                                   const Window &window, ColumnBlock &block);

}  // namespace sog2d
