#pragma once

#include <memory>

#include "mesh/window.h"
#include "solver/column_operator.h"
#include "solver/plan.h"
#include "solver/profile.h"

namespace sog2d {

/// Sets the block's potential to that of all Gaussians, summed from plane to plane. For short
/// columns this is cheaper than a padded FFT and a Chebyshev series, and needs neither.
std::unique_ptr<ColumnOperator> plane_sum_operator(const Plan &plan, const Optics &optics,
                                                   const Window &window, ColumnBlock &block);

}  // namespace sog2d
