#pragma once

#include <vector>

#include "walls/walls.h"

namespace sog2d {

/// What the walls' images of the `sources` produce at each of the `places`, summed to rounding with
/// no mesh and no Gaussians. An image that is no further than `closest` is left out.
std::vector<Field> fields_of_images(const Cell &cell, const Walls &walls, Span<const Site> sources,
                                    Span<const Site> places, double closest = 0);

}  // namespace sog2d
