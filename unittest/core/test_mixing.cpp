// The split of a matrix of coefficients into sets of charges.

#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "core/slabs.h"
#include "solver/mixing.h"

namespace sog2d::test {
namespace {

constexpr int KINDS = 12;

Matrix matrix_of(const std::function<double(int, int)> &entry)
{
  Matrix matrix(KINDS, std::vector<double>(KINDS));
  for (int i = 1; i < KINDS; ++i)  // the first kind has no interactions
    for (int j = 1; j <= i; ++j) matrix[i][j] = matrix[j][i] = entry(i, j);
  return matrix;
}

std::size_t parts_for(const Matrix &matrix, double tolerance)
{
  const Mixing mixing = mixing_of(matrix, tolerance);
  EXPECT_EQ(mixing.strengths[0], 0);
  const auto largest_in = [&](int row) {
    double largest = 0;
    for (const double entry : matrix[row]) largest = std::max(largest, std::abs(entry));
    return largest;
  };
  for (int i = 0; i < KINDS; ++i)
    for (int j = 0; j < KINDS; ++j) {
      double coupling = 0;
      for (const Mixing::Part &part : mixing.parts)
        coupling += part.sign * part.shares[i] * part.shares[j];
      EXPECT_NEAR(coupling * mixing.strengths[i] * mixing.strengths[j], matrix[i][j],
                  tolerance * std::sqrt(largest_in(i) * largest_in(j)));
    }
  return mixing.parts.size();
}

TEST(Mixing, TakesAsFewPartsAsTheRuleAndTheToleranceAllow)
{
  EXPECT_EQ(parts_for(matrix_of([](int i, int j) { return -std::pow(3.0, i + j); }), 1e-13), 1);
  const Matrix arithmetic =
      matrix_of([](int i, int j) { return -std::pow(2.5 + (i + j) / 12.0, 6); });
  EXPECT_LE(parts_for(arithmetic, 1e-13), 7);
  EXPECT_LE(parts_for(arithmetic, 5e-5), 3);
  EXPECT_EQ(parts_for(matrix_of([](int i, int j) { return i == 2 && j == 1 ? 1 : 0; }), 1e-13), 2);
  EXPECT_EQ(parts_for(matrix_of([](int, int) { return 0; }), 1e-13), 0);
}

TEST(Mixing, ServesAnyMatrix)
{
  Dice dice(2);
  EXPECT_EQ(parts_for(matrix_of([&](int, int) { return dice.between(-1, 1); }), 1e-12), KINDS - 1);
}

}  // namespace
}  // namespace sog2d::test
