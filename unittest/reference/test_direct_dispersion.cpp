// The direct sum of 1/r^6, against known lattice sums and a plain one.

#include <gtest/gtest.h>

#include <cmath>

#include "reference/direct_dispersion.h"

namespace sog2d {
namespace {

TEST(DirectDispersion, GivesTheSumsOfTheSquareAndTriangularLattices)
{
  // 4 zeta(3) beta(3), and 6 zeta(3) L(3) for the character modulo 3.
  constexpr double ZETA_3 = 1.2020569031595943;
  const double cube = PI * PI * PI;
  EXPECT_NEAR(direct_dispersion({1, 1, 0}, {}).potential, 4 * ZETA_3 * cube / 32, 1e-11);
  EXPECT_NEAR(direct_dispersion({1, std::sqrt(0.75), 0.5}, {}).potential,
              6 * ZETA_3 * 4 * cube / (81 * std::sqrt(3.0)), 1e-11);
}

TEST(DirectDispersion, GivesTheSumsOfAChainAndOfTheCubicLattice)
{
  EXPECT_NEAR(direct_dispersion({1}, {}).potential, 2 * std::pow(PI, 6) / 945, 1e-11);
  EXPECT_NEAR(direct_dispersion({1, 1, 0, 1}, {}).potential, 8.40192397482754, 1e-11);
  EXPECT_DOUBLE_EQ(direct_dispersion({}, {0, 2, 0}).potential, 1.0 / 64);
}

TEST(DirectDispersion, MatchesAPlainSumBesideAChain)
{
  for (const double y : {0.4, 9.0}) {
    Field plain;
    for (int i = -1000; i <= 1000; ++i) {
      const double x = 0.8 + 2 * i, r2 = x * x + y * y;
      plain.add(1 / square(square(r2)), {{6 * x, 6 * y, 0}, r2});
    }
    const Field found = direct_dispersion({2}, {0.8, y, 0});
    EXPECT_NEAR(found.potential, plain.potential, 1e-11);
    for (int c = 0; c < 3; ++c) EXPECT_NEAR(found.e[c], plain.e[c], 1e-11);
  }
}

TEST(DirectDispersion, MatchesAPlainSumAtAnyHeight)
{
  const Cell cell{2, 3, 0.7};
  for (const double z : {0.0, -0.9, 6.0}) {
    Field plain;
    for (int i = -600; i <= 600; ++i)
      for (int j = -400; j <= 400; ++j) {
        const Vec3 r{0.8 + i * cell.lx + j * cell.xy, -0.6 + j * cell.ly, z};
        const double r2 = square(r[0]) + square(r[1]) + square(z);
        plain.add(1 / square(square(r2)), {{6 * r[0], 6 * r[1], 6 * z}, r2});
      }
    const Field found = direct_dispersion(cell, {0.8, -0.6, z});
    EXPECT_NEAR(found.potential, plain.potential, 1e-11);
    for (int c = 0; c < 3; ++c) EXPECT_NEAR(found.e[c], plain.e[c], 1e-11);
  }
}

}  // namespace
}  // namespace sog2d
