#pragma once

// The error that a window makes along one axis of a mesh, weighted by the kernel's spectrum.

#include "mesh/window.h"
#include "planning/spectrum.h"

namespace sog2d {

/// The squared error in the force between two unit charges, integrated over their separation and
/// averaged over their place in a mesh cell.
double aliasing(const WindowShape &shape, double spacing, const PowerSpectrum &spectrum);

struct TunedWindow {
  WindowShape shape;
  double aliasing;
};

/// The beta that aliases least.
TunedWindow tune_window(WindowKind kind, int width, double spacing, const PowerSpectrum &spectrum);

}  // namespace sog2d
