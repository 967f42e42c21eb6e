#pragma once

// A Gaussian is a product over the axes, and so is its kernel on a mesh.

#include <vector>

#include "far/profile.h"

namespace sog2d {

/// An open axis of a mesh, as a padded Fourier transform takes it.
struct PaddedAxis {
  Sharpening sharpening;
  int points = 0;
  int length = 0;
};

/// These two give the factor of each wave from 0 to length / 2. The first has images one length
/// apart, so it suits a Gaussian that does not reach across the padding. `is_stretched` is that of
/// the KernelOptions.
std::vector<double> repeating_factor(double width, const PaddedAxis &axis,
                                     bool is_stretched = false);
/// For any width. The length must be at least 2 points - 2, so that each separation has a place.
std::vector<double> open_factor(double width, const PaddedAxis &axis);

}  // namespace sog2d
