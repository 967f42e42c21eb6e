// The electrodes' matrices, against the direct sum.

#include <gtest/gtest.h>

#include <cmath>
#include <vector>

#include "core/slabs.h"
#include "electrode/inversion.h"
#include "electrode/relaxation.h"
#include "reference/direct_ewald.h"
#include "support/refusal.h"

namespace sog2d::test {
namespace {

const Progress UNWATCHED = [](double) {};
constexpr double ETA = 40;  // so narrow that no two overlap

std::vector<GaussianCharge> gaussians_of(const Slab &slab)
{
  std::vector<GaussianCharge> gaussians;
  gaussians.reserve(slab.sites.size());
  for (const Site &site : slab.sites) gaussians.push_back({{site.x, site.y, site.z}, ETA});
  return gaussians;
}

SymmetricMatrix elastance_of(const Slab &slab)
{
  return sog2d::elastance_of(slab.cell, gaussians_of(slab), 1, Communicator(), UNWATCHED);
}

TEST(Elastance, MatchesTheDirectSumInAnyCell)
{
  Dice dice(3);
  for (unsigned seed = 0; seed < 6; ++seed) {
    const Cell cell{dice.log_between(8, 80), dice.log_between(8, 80), dice.between(-4, 4)};
    const Slab slab = random_slab(seed, 20, cell, dice.log_between(0.5, 200));
    const std::vector<double> found = elastance_of(slab).dense();
    const DirectEwald exact(cell);
    auto entry = found.begin();
    for (const Site &a : slab.sites)
      for (const Site &b : slab.sites) {
        const double own = &a == &b ? ETA * std::sqrt(2 / PI) : 0;
        EXPECT_NEAR(*entry++, own + exact.pair({a.x - b.x, a.y - b.y, a.z - b.z}).potential, 1e-9);
      }
  }
}

TEST(Elastance, IsUndoneByItsInverseAndByRelaxation)
{
  const Slab slab = random_slab(1, 150, {20, 25, 0}, 60);
  std::vector<double> charges;
  charges.reserve(slab.sites.size());
  for (const Site &site : slab.sites) charges.push_back(site.q + 0.1);
  const SymmetricMatrix elastance = elastance_of(slab);
  std::vector<double> potentials = elastance.times(charges);

  SymmetricMatrix inverse = elastance;
  EXPECT_TRUE(invert_elastance(inverse, UNWATCHED));
  const std::vector<double> by_inverse = inverse.times(potentials);

  for (double &potential : potentials) potential = -potential;
  std::vector<double> relaxed(charges.size());
  const auto multiply = [&](const std::vector<double> &trial) { return elastance.times(trial); };
  EXPECT_TRUE(relax(relaxed, potentials, multiply, {{150}}, {{{150}}, {15}}, 1e-18).has_converged);
  for (std::size_t i = 0; i < charges.size(); ++i) {
    EXPECT_NEAR(by_inverse[i], charges[i], 1e-9);
    EXPECT_NEAR(relaxed[i], charges[i], 1e-9);
  }
}

TEST(SymmetricMatrix, MultipliesLikeADenseOneOnAnyNumberOfThreads)
{
  Dice dice(3);
  for (const std::size_t size : {1, 5, 38, 703}) {
    SymmetricMatrix matrix(size, {});
    std::vector<double> vector(size), expected(size);
    for (double &value : vector) value = dice.between(-1, 1);
    for (std::size_t i = 0; i < size; ++i)
      for (std::size_t j = i; j < size; ++j) {
        const double entry = matrix.own_row(i)[j - i] = dice.between(-1, 1);
        expected[i] += entry * vector[j], expected[j] += i == j ? 0 : entry * vector[i];
      }
    for (const int threads : {1, 2, 7}) {
      const ThreadScope scope(threads);
      const std::vector<double> product = matrix.times(vector);
      for (std::size_t i = 0; i < size; ++i) EXPECT_NEAR(product[i], expected[i], 1e-12);
    }
  }
}

TEST(Elastance, IsInvertedWithANegativeEnergyButNotWithTwinAtoms)
{
  Slab slab = random_slab(2, 40, {20, 25, 0}, 10);
  SymmetricMatrix elastance = elastance_of(slab);
  std::vector<double> charges(slab.sites.size());
  charges[3] = 1, charges[7] = -1;
  elastance.add_outer(-2 * ETA, charges);
  charges[11] = 0.5;
  SymmetricMatrix inverse = elastance;
  EXPECT_FALSE(invert_elastance(inverse, UNWATCHED));
  const std::vector<double> found = inverse.times(elastance.times(charges));
  for (std::size_t i = 0; i < charges.size(); ++i) EXPECT_NEAR(found[i], charges[i], 1e-9);

  slab.sites[7] = slab.sites[3];
  SymmetricMatrix singular = elastance_of(slab);
  EXPECT_THROW(invert_elastance(singular, UNWATCHED), Refusal);
}

}  // namespace
}  // namespace sog2d::test
