#pragma once

#include <memory>

#include "far/column_operator.h"
#include "far/plan.h"
#include "far/profile.h"

namespace sog2d {

/// Adds to the block's potential that of the walls' images, summed from plane to plane, for the
/// Gaussians that no Chebyshev series takes.
std::unique_ptr<ColumnOperator> image_planes_operator(const Plan &plan, const Cell &cell,
                                                      const KernelOptions &options,
                                                      const Window &window, ColumnBlock &block);

}  // namespace sog2d
