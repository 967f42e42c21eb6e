#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "mesh/fft.h"
#include "solver/profile.h"
#include "solver/wave.h"

namespace sog2d {

using ProfileOfWidth = std::function<Profile(double width)>;

/// The long-range kernel, expanded in Chebyshev polynomials of both heights. Each wave has one
/// symmetric matrix, which turns the charges' moments into the potential's coefficients, so the
/// cost of a step does not depend on the number of Gaussians.
class ChebyshevKernel {
 public:
  ChebyshevKernel(Span<const Gaussian> gaussians, int orders, double height, const Cell &cell,
                  const ProfileOfWidth &profile_of = gaussian_profile);

  void tabulate(Span<const Wave> waves) { kernels_.tabulate(waves); }

  void apply(Span<const Wave> waves, std::size_t index, const Pass &pass, const Complex *moments,
             Complex *coefficients);

  [[nodiscard]] std::size_t bytes() const { return kernels_.bytes(); }

 private:
  int orders_;
  WaveKernels kernels_;
};

/// A kernel stays right until the cell's edges have grown by this factor.
constexpr double MOST_CELL_GROWTH = 2;

}  // namespace sog2d
