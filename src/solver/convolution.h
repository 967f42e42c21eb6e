#pragma once

#include <cstddef>

#include "mesh/fft.h"
#include "support/span.h"

namespace sog2d {

constexpr int LONGEST_CONVOLUTION = 128;

/// out[i] = sum over j of kernel[|i - j|] * in[j]
void convolve(const double *kernel, Span<const Complex> in, Complex *out);

}  // namespace sog2d
