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
  /// The lines hold `filled` values, and are neighbours in the rows.
  PaddedFft(std::ptrdiff_t filled, FftAxis along, FftAxis batch, FftAxis planes, Complex *space,
            Complex *waves)
      : space_(space),
        row_stride_(along.space_stride),
        plane_stride_(planes.space_stride),
        lines_(batch.length)
  {
    if (filled < along.length) {
      filled_ = filled;
      padded_.resize(along.length * lines_);
      space = padded_.data(), along.space_stride = lines_, planes.space_stride = 0;
    }
    fft_ = Fft(along, batch, planes, space, waves, space);
  }

  void forward(std::ptrdiff_t plane)
  {
    for (std::ptrdiff_t row = 0; row < filled_; ++row)
      std::copy_n(row_of(plane, row), lines_, padded_.data() + row * lines_);
    std::fill(padded_.begin() + filled_ * lines_, padded_.end(), 0);
    fft_.forward(plane);
  }

  void backward(std::ptrdiff_t plane)
  {
    fft_.backward(plane);
    for (std::ptrdiff_t row = 0; row < filled_; ++row)
      std::copy_n(padded_.data() + row * lines_, lines_, row_of(plane, row));
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(padded_); }

 private:
  [[nodiscard]] Complex *row_of(std::ptrdiff_t plane, std::ptrdiff_t row) const
  {
    return space_ + plane * plane_stride_ + row * row_stride_;
  }

  Complex *space_ = nullptr;
  std::ptrdiff_t row_stride_ = 0;
  std::ptrdiff_t plane_stride_ = 0;
  std::ptrdiff_t lines_ = 0;
  std::ptrdiff_t filled_ = 0;  // the rows that are copied, of which there are none without padding
  AlignedVector<Complex> padded_;
  Fft fft_;
};

}  // namespace sog2d
