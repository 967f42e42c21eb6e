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
    std::ptrdiff_t filled = 0;  ///< the values in a row, which zeros pad to the length
    std::ptrdiff_t length = 0;
    std::ptrdiff_t waves = 0;  ///< that are kept of a row
  };

  static constexpr int AT_ONCE = 4;  ///< the rows in one call of FFTW

  RowTransform() = default;
  explicit RowTransform(const Shape &shape);

  /// Of so many rows, with no gaps between them. Neither is normalised.
  void forward(const double *rows, Complex *waves, std::ptrdiff_t count);
  void backward(const Complex *waves, double *rows, std::ptrdiff_t count);

  [[nodiscard]] std::size_t bytes() const { return bytes_of(joined_, spectrum_, result_); }

 private:
  static constexpr std::ptrdiff_t PAIRS = AT_ONCE / 2;

  template <typename Use>
  void for_each_pair(std::ptrdiff_t first_row, std::ptrdiff_t count, const Use &use) const;

  Shape shape_;
  AlignedVector<Complex> joined_;
  AlignedVector<Complex> spectrum_;
  AlignedVector<Complex> result_;
  Fft fft_;
};

}  // namespace sog2d
