#include "mesh/row_transform.h"

#include <algorithm>

namespace sog2d {

RowTransform::RowTransform(const Shape &shape)
    : shape_(shape),
      joined_(PAIRS * shape.length),
      spectrum_(joined_.size()),
      result_(joined_.size()),
      fft_({shape.length, 1, 1}, {PAIRS, shape.length, shape.length}, {1, 0, 0}, joined_.data(),
           spectrum_.data(), result_.data())
{
}

/// Calls use(start in the buffers, row, other row). A last row is paired with itself.
template <typename Use>
void RowTransform::for_each_pair(std::ptrdiff_t first_row, std::ptrdiff_t count,
                                 const Use &use) const
{
  for (std::ptrdiff_t pair = 0, row = first_row; pair < PAIRS && row < count; ++pair, row += 2)
    use(pair * shape_.length, row, std::min(row + 1, count - 1));
}

// If z = a + i b, then twice the wave k of a is z(k) + conj z(-k), and of b, (z(k) - conj z(-k)) /
// i.
void RowTransform::forward(const double *rows, Complex *waves, std::ptrdiff_t count)
{
  const Shape shape = shape_;
  for (std::ptrdiff_t first = 0; first < count; first += 2 * PAIRS) {
    for_each_pair(first, count, [&](auto start, auto one, auto other) {
      const double *a = rows + one * shape.filled, *b = rows + other * shape.filled;
      auto *z = reinterpret_cast<double *>(&joined_[start]);
      for (std::ptrdiff_t n = 0; n < shape.filled; ++n)
        z[2 * n] = a[n] / 2, z[2 * n + 1] = b[n] / 2;
    });
    fft_.forward();
    for_each_pair(first, count, [&](auto start, auto one, auto other) {
      const Complex *z = &spectrum_[start];
      Complex *a = waves + one * shape.waves, *b = waves + other * shape.waves;
      a[0] = 2 * z[0].real(), b[0] = 2 * z[0].imag();
      for (std::ptrdiff_t k = 1; k < shape.waves; ++k) {
        const Complex up = z[k], down = z[shape.length - k];
        a[k] = {up.real() + down.real(), up.imag() - down.imag()};
        b[k] = {up.imag() + down.imag(), down.real() - up.real()};
      }
    });
  }
}

void RowTransform::backward(const Complex *waves, double *rows, std::ptrdiff_t count)
{
  const Shape shape = shape_;
  const std::ptrdiff_t two_sided = std::min(shape.waves, (shape.length + 1) / 2);
  for (std::ptrdiff_t first = 0; first < count; first += 2 * PAIRS) {
    for_each_pair(first, count, [&](auto start, auto one, auto other) {
      const Complex *a = waves + one * shape.waves, *b = waves + other * shape.waves;
      Complex *z = &spectrum_[start];
      z[0] = {a[0].real(), b[0].real()};
      for (std::ptrdiff_t k = 1; k < two_sided; ++k) {
        const Complex of_a = a[k], of_b = b[k];
        z[k] = {of_a.real() - of_b.imag(), of_a.imag() + of_b.real()};
        z[shape.length - k] = {of_a.real() + of_b.imag(), of_b.real() - of_a.imag()};
      }
      std::fill(z + two_sided, z + shape.length - two_sided + 1, 0);
      if (two_sided < shape.waves) z[two_sided] = {a[two_sided].real(), b[two_sided].real()};
    });
    fft_.backward();
    for_each_pair(first, count, [&](auto start, auto one, auto other) {
      double *a = rows + one * shape.filled, *b = rows + other * shape.filled;
      const auto *z = reinterpret_cast<const double *>(&result_[start]);
      for (std::ptrdiff_t n = 0; n < shape.filled; ++n) a[n] = z[2 * n], b[n] = z[2 * n + 1];
    });
  }
}

}  // namespace sog2d
