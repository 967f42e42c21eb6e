#pragma once

#include <algorithm>
#include <cstddef>
#include <type_traits>

#include "mesh/fft.h"
#include "support/span.h"

namespace sog2d {

/// An Fft of real or complex lines that are shorter than the transform. It adds the zeros one plane
/// at a time, so they take no room in the mesh. Without padding it works on the mesh itself.
template <typename Value>
class PaddedFft {
 public:
  PaddedFft() = default;
  /// The lines hold `filled` values. Real ones are rows of the mesh, and complex ones cross its
  /// rows.
  PaddedFft(std::ptrdiff_t filled, FftAxis along, FftAxis batch, FftAxis planes, Value *space,
            Complex *waves)
      : space_(space), plane_stride_(planes.space_stride)
  {
    if (filled < along.length) {
      const bool are_lines_rows = std::is_same_v<Value, double>;
      rows_ = are_lines_rows ? batch.length : filled;
      row_length_ = are_lines_rows ? filled : batch.length;
      std::ptrdiff_t &stride = (are_lines_rows ? batch : along).space_stride;
      row_stride_ = stride;
      stride = padded_stride_ = (are_lines_rows ? along : batch).length;
      padded_.resize(along.length * batch.length);
      space = padded_.data(), planes.space_stride = 0;
    }
    if constexpr (std::is_same_v<Value, double>)
      fft_ = Fft(along, batch, planes, space, waves);
    else
      fft_ = Fft(along, batch, planes, space, waves, space);
  }

  void forward(std::ptrdiff_t plane)
  {
    std::fill(padded_.begin(), padded_.end(), 0);
    for (std::ptrdiff_t row = 0; row < rows_; ++row)
      std::copy_n(row_of(plane, row), row_length_, padded_.data() + row * padded_stride_);
    fft_.forward(plane);
  }

  void backward(std::ptrdiff_t plane)
  {
    fft_.backward(plane);
    for (std::ptrdiff_t row = 0; row < rows_; ++row)
      std::copy_n(padded_.data() + row * padded_stride_, row_length_, row_of(plane, row));
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(padded_); }

 private:
  [[nodiscard]] Value *row_of(std::ptrdiff_t plane, std::ptrdiff_t row) const
  {
    return space_ + plane * plane_stride_ + row * row_stride_;
  }

  Value *space_ = nullptr;
  std::ptrdiff_t plane_stride_ = 0;
  // Of the contiguous rows that are copied, of which there are none without padding.
  std::ptrdiff_t rows_ = 0, row_length_ = 0, row_stride_ = 0, padded_stride_ = 0;
  AlignedVector<Value> padded_;
  Fft fft_;
};

}  // namespace sog2d
