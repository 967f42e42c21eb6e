#pragma once

#include "support/cell.h"

namespace sog2d {

/// What 1/r^6 from a point and all its images comes to at `offset` from it, to about 1e-12. An
/// image that is no further than `closest` is left out.
Field direct_dispersion(const Cell &cell, const Vec3 &offset, double closest = 0);

}  // namespace sog2d
