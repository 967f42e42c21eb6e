#include <gtest/gtest.h>

#include <cmath>

#include "core/slabs.h"
#include "near/near_table.h"
#include "splitting/u_series.h"

namespace sog2d::test {
namespace {

constexpr double CUTOFF = 10;

TEST(NearTable, KeepsToItsToleranceWithAFittingDegree)
{
  const Splitting splitting = u_series_splitting(solve_u_series(1.25).front(), CUTOFF);
  int last_degree = 0;
  for (const double tolerance : {1e-4, 1e-7, 1e-10, 1e-13}) {
    const NearTable table(splitting, tolerance);
    for (int step = 0; step <= 500; ++step) {
      const double r = CUTOFF * step / 500;
      const RadialValue exact = sum_gaussians(splitting.gaussians, r * r);
      EXPECT_NEAR(table.at(r * r).slope_over_r * r, exact.slope_over_r * r, tolerance);
      EXPECT_NEAR(table.at(r * r).value, exact.value, tolerance * CUTOFF);
    }
    EXPECT_NEAR(table.at(square(CUTOFF)).value, 1 / CUTOFF, 1e-14);
    EXPECT_GT(table.degree(), last_degree);
    last_degree = table.degree();
  }
}

TEST(NearTable, HasAForceThatIsTheGradientOfItsEnergy)
{
  const NearTable table(u_series_splitting(solve_u_series(1.6).front(), CUTOFF), 1e-3);
  for (const double r : {0.5, 3.0, 9.5}) {
    const double slope =
        (table.at(square(r + 1e-5)).value - table.at(square(r - 1e-5)).value) / 2e-5;
    EXPECT_NEAR(table.at(r * r).slope_over_r * r, slope, 1e-10);
  }
}

}  // namespace
}  // namespace sog2d::test
