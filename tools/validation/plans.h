#pragma once

// Plans from the paper's parameters, and from the planner.

#include <cstddef>
#include <optional>

#include "far/plan.h"
#include "ions.h"

namespace sog2d::studies {

/// With the shape parameter that the paper uses in cubes.
WindowShape paper_window(int width, WindowKind kind = WindowKind::KAISER_BESSEL);

/// The first `gaussians` on a mesh with `points` along the box's side, equally fine in z. `padding`
/// is the paper's lambda: the length of the transform in z over the planes that the windows reach.
/// Without it the images in z are put out of reach.
MidRangePlan mid_range(const Box &box, Span<const Gaussian> gaussians, int points,
                       const WindowShape &window, std::optional<double> padding = std::nullopt);

/// With the waves that fit `modes` across, in any direction.
LongRangePlan direct_long_range(const Box &box, int modes, int orders);

LongRangePlan fft_long_range(const Box &box, int points, const WindowShape &window, int orders);

/// Plans in which one solver has all of `gaussians`, and that have no near field.
Plan mid_range_alone(const Box &box, Span<const Gaussian> gaussians, const MidRangePlan &part);
Plan long_range_alone(const Box &box, Span<const Gaussian> gaussians, const LongRangePlan &part);

/// The planner's choice for a given splitting. All other parts together may add as much force error
/// as the splitting has.
Plan planned(const Ions &ions, const Splitting &splitting);

}  // namespace sog2d::studies
