#pragma once

#include <algorithm>
#include <cstddef>

#include "mesh/fft.h"
#include "support/span.h"

namespace sog2d {

/// An Fft of lines that cross the rows of a mesh, and may be shorter than the transform. It adds
/// the zeros one plane at a time, so they take no room in the mesh. Without padding it works on the
/// mesh itself.
class PaddedFft {
 public:
  PaddedFft() = default;
  /// The lines hold `filled` values, and the rows follow each other with no gap.
  PaddedFft(std::ptrdiff_t filled, FftAxis along, FftAxis batch, FftAxis planes, Complex *space,
            Complex *waves)
      : space_(space), plane_stride_(planes.space_stride)
  {
    if (filled < along.length) {
      filled_ = filled * batch.length;
      padded_.resize(along.length * batch.length);
      space = padded_.data(), planes.space_stride = 0;
    }
    fft_ = Fft(along, batch, planes, space, waves, space);
  }

  void forward(std::ptrdiff_t plane)
  {
    std::fill(std::copy_n(space_ + plane * plane_stride_, filled_, padded_.begin()), padded_.end(),
              0);
    fft_.forward(plane);
  }

  void backward(std::ptrdiff_t plane)
  {
    fft_.backward(plane);
    std::copy_n(padded_.begin(), filled_, space_ + plane * plane_stride_);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(padded_); }

 private:
  Complex *space_ = nullptr;
  std::ptrdiff_t plane_stride_ = 0;
  std::ptrdiff_t filled_ =
      0;  // the values that are copied, of which there are none without padding
  AlignedVector<Complex> padded_;
  Fft fft_;
};

}  // namespace sog2d
