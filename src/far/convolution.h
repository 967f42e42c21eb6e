#pragma once

#include <cstddef>

#include "mesh/fft.h"
#include "support/span.h"

namespace sog2d {

/// How far past its last entry a row must be readable.
constexpr std::size_t CONVOLUTION_OVERHANG = 16;

/// out[i] += sum over j of row[i + step * j] * in[j]
void add_sliding_sums(const double *row, std::ptrdiff_t step, Span<const Complex> in, Complex *out);

}  // namespace sog2d
