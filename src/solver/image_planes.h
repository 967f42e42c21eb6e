#pragma once

#include <memory>

#include "solver/column_operator.h"
#include "solver/plan.h"
#include "solver/profile.h"

namespace sog2d {

/// Adds to the block's potential that of the walls' images, summed from plane to plane, for the
/// Gaussians that no Chebyshev series takes.
std::unique_ptr<ColumnOperator> image_planes_operator(const Plan &plan, const Cell &cell,
                                                      const Optics &optics, const Window &window,
                                                      ColumnBlock &block);

}  // namespace sog2d
