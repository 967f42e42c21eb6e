#pragma once

#include <cstddef>

#include "mesh/fft.h"
#include "support/span.h"

namespace sog2d {

/// The Fourier transform of real rows, of which only the lowest waves are kept. Two rows go through
/// as one complex row, which at these lengths FFTW does a third faster than two real ones.
class RowTransform {
 public:
  struct Shape {
    std::ptrdiff_t rows = 0;
    std::ptrdiff_t stride = 0;  ///< from row to row
    std::ptrdiff_t filled = 0;  ///< the values in a row, which zeros pad to the length
    std::ptrdiff_t length = 0;
    std::ptrdiff_t waves = 0;  ///< that are kept of a row, with no gap before those of the next
  };

  RowTransform() = default;
  explicit RowTransform(const Shape &shape);

  /// Neither is normalised.
  void forward(const double *rows, Complex *waves);
  void backward(const Complex *waves, double *rows);

  [[nodiscard]] std::size_t bytes() const { return bytes_of(joined_, spectrum_, result_); }

 private:
  static constexpr std::ptrdiff_t PAIRS = 2;  // of rows, in one call of FFTW

  template <typename Use>
  void for_each_pair(std::ptrdiff_t first_row, const Use &use) const;

  Shape shape_;
  AlignedVector<Complex> joined_;
  AlignedVector<Complex> spectrum_;
  AlignedVector<Complex> result_;
  Fft fft_;
};

}  // namespace sog2d
