// The transform of two rows as one, against the sums that define it.

#include <gtest/gtest.h>

#include <cmath>
#include <complex>
#include <vector>

#include "core/slabs.h"
#include "mesh/row_transform.h"

namespace sog2d::test {
namespace {

void check(std::ptrdiff_t rows, const RowTransform::Shape &shape, Dice &dice)
{
  const auto [filled, length, kept] = shape;
  std::vector<double> values(rows * filled), back(rows * filled);
  for (double &value : values) value = dice.between(-1, 1);
  std::vector<Complex> waves(rows * kept);
  RowTransform transform(shape);
  transform.forward(values.data(), waves.data(), rows);
  transform.backward(waves.data(), back.data(), rows);

  for (std::ptrdiff_t row = 0; row < rows; ++row) {
    std::vector<double> smoothed(filled);
    for (std::ptrdiff_t k = 0; k < kept; ++k) {
      const double turn = 2 * PI * k / shape.length;
      Complex wave;
      for (std::ptrdiff_t n = 0; n < filled; ++n)
        wave += values[row * filled + n] * std::polar(1.0, -turn * n);
      EXPECT_LT(std::abs(waves[row * kept + k] - wave), 1e-12);
      const double with_opposite = k == 0 || 2 * k == length ? 1 : 2;
      for (std::ptrdiff_t n = 0; n < filled; ++n)
        smoothed[n] += with_opposite * (wave * std::polar(1.0, turn * n)).real();
    }
    for (std::ptrdiff_t n = 0; n < filled; ++n)
      EXPECT_NEAR(back[row * filled + n], smoothed[n], 1e-11);
  }
}

TEST(RowTransform, MatchesTheSumsForAnyNumberOfRowsAndWaves)
{
  Dice dice(1);
  for (const std::ptrdiff_t rows : {1, 2, 3, 4, 5, 11})
    for (const std::ptrdiff_t length : {1, 2, 9, 20})
      for (const std::ptrdiff_t filled : {length, (length + 1) / 2})
        for (const std::ptrdiff_t kept : {length / 2 + 1, length / 4 + 1})
          check(rows, {filled, length, kept}, dice);
}

}  // namespace
}  // namespace sog2d::test
