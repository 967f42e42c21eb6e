#pragma once

#include <functional>

#include "mesh/window.h"

namespace sog2d {

/// exp(-z^2 / width^2) - 1, or what must stand in for it. Leaving out the 1 keeps the zero wave
/// finite: there the Gaussians' weights grow with their width.
using Profile = std::function<double(double z)>;

Profile gaussian_profile(double width);

/// The profile that becomes a Gaussian's once the window has smoothed it twice, for |z| <= height.
Profile sharpened_profile(double width, const Window &window, double spacing, double height);

}  // namespace sog2d
