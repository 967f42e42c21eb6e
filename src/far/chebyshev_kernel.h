#pragma once

#include <cstddef>
#include <vector>

#include "far/plan.h"
#include "far/profile.h"
#include "far/wave.h"
#include "mesh/fft.h"

namespace sog2d {

/// The long-range kernel, expanded in Chebyshev polynomials of both heights. Each wave has one
/// symmetric matrix, which turns the charges' moments into the potential's coefficients, so the
/// cost of a step does not depend on the number of Gaussians.
class ChebyshevKernel {
 public:
  ChebyshevKernel(const Plan &plan, const Cell &cell, const KernelOptions &options,
                  const Sharpening &sharpening = {});

  void tabulate(Span<const Wave> waves) { kernels_.tabulate(waves); }

  void apply(Span<const Wave> waves, std::size_t index, const Pass &pass, const Complex *moments,
             Complex *coefficients);

  [[nodiscard]] std::size_t bytes() const { return kernels_.bytes(); }

 private:
  int orders_;
  /// From one stored order to the next in a row. Without walls, even and odd ones do not mix.
  int step_;
  WaveKernels kernels_;
};

}  // namespace sog2d
