// The search for a cutoff, on costs whose least is known.

#include <gtest/gtest.h>

#include <cmath>

#include "planning/cutoff_search.h"

namespace sog2d::test {
namespace {

constexpr double GIVEN = 10;
const CutoffScope FREE{{1.0 / 32, 1e6}};

/// Pairs grow as the cube of the cutoff, and the mesh falls as much. It is least at `best`.
CostOfCutoff pairs_and_mesh(double best)
{
  return [best](double cutoff) {
    return 1e6 * (std::pow(cutoff / best, 3) + std::pow(best / cutoff, 3));
  };
}

TEST(CutoffSearch, EndsWithinAFewPerCentOfTheLeastCostFromAnyStart)
{
  for (const double best : {0.7, 4.1, 6.3, 9.0, 17.0, 5e4})
    for (const double start : {GIVEN / 4, GIVEN, 8 * GIVEN}) {
      const CostOfCutoff cost = pairs_and_mesh(best);
      EXPECT_LT(cost(cheapest_cutoff(GIVEN, start, FREE, cost)), 1.04 * cost(best)) << best;
    }
}

TEST(CutoffSearch, DoesNotLengthenACutoffThatIsNearlyTheBest)
{
  EXPECT_EQ(cheapest_cutoff(GIVEN, GIVEN, FREE, pairs_and_mesh(10.6)), GIVEN);
}

TEST(CutoffSearch, StaysWithinItsScope)
{
  const CutoffScope narrow{{0.5, 1}};
  EXPECT_EQ(cheapest_cutoff(GIVEN, GIVEN, narrow, pairs_and_mesh(1)), GIVEN / 2);
  EXPECT_EQ(cheapest_cutoff(GIVEN, GIVEN, narrow, pairs_and_mesh(100)), GIVEN);
}

TEST(CutoffSearch, LeavesMeshesPastTheLimitAndAvoidsCutoffsWithoutAPlan)
{
  const CostOfCutoff cost = pairs_and_mesh(3000);
  const double found = cheapest_cutoff(GIVEN, GIVEN, FREE, [&](double cutoff) {
    if (cutoff > 2000) return std::nan("");
    return cutoff < 500 ? HUGE_VAL : cost(cutoff);
  });
  EXPECT_LE(found, 2000);
  EXPECT_GT(found, 1800);
}

}  // namespace
}  // namespace sog2d::test
