// The split of a matrix of coefficients into sets of charges.

#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "core/slabs.h"
#include "far/mixing.h"

namespace sog2d::test {
namespace {

constexpr int KINDS = 12;

Matrix matrix_of(const std::function<double(int, int)> &entry, int kinds = KINDS)
{
  Matrix matrix(kinds, std::vector<double>(kinds));
  for (int i = 1; i < kinds; ++i)  // the first kind has no interactions
    for (int j = 1; j <= i; ++j) matrix[i][j] = matrix[j][i] = entry(i, j);
  return matrix;
}

std::size_t parts_for(const Matrix &matrix, double tolerance)
{
  const Mixing mixing = mixing_of(matrix, tolerance);
  EXPECT_EQ(mixing.strengths[0], 0);
  std::vector<double> largest(matrix.size());
  for (std::size_t i = 0; i < matrix.size(); ++i)
    for (const double entry : matrix[i]) largest[i] = std::max(largest[i], std::abs(entry));
  int wrong_entries = 0;
  for (std::size_t i = 0; i < matrix.size(); ++i)
    for (std::size_t j = 0; j < matrix.size(); ++j) {
      double coupling = 0;
      for (const Mixing::Part &part : mixing.parts)
        coupling += part.sign * part.shares[i] * part.shares[j];
      const double error = coupling * mixing.strengths[i] * mixing.strengths[j] - matrix[i][j];
      if (!(std::abs(error) <= tolerance * std::sqrt(largest[i] * largest[j]))) ++wrong_entries;
    }
  EXPECT_EQ(wrong_entries, 0);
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

TEST(Mixing, IsNotMisledByRoundingAmongHundredsOfKinds)
{
  for (int boundary = 25; boundary < 500; boundary += 75) {
    const auto two_classes = [&](int i, int /*j*/) { return i <= boundary ? -385.5 : -291.6; };
    EXPECT_EQ(parts_for(matrix_of(two_classes, 501), 1e-10), 2) << boundary;
  }
  const auto own_diagonal = [](int i, int j) { return i == j ? -50 - 0.7 * i : -291.6; };
  EXPECT_EQ(parts_for(matrix_of(own_diagonal, 301), 1e-10), 300);
}

TEST(Mixing, ServesAnyMatrix)
{
  Dice dice(2);
  EXPECT_EQ(parts_for(matrix_of([&](int, int) { return dice.between(-1, 1); }), 1e-12), KINDS - 1);
}

}  // namespace
}  // namespace sog2d::test
