#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "core/slabs.h"
#include "near/pair_loop.h"
#include "near/sieve.h"
#include "splitting/ewald_splitting.h"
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

/// Site 0 lies `from_origin` away, and the others between two distances from it.
std::vector<Site> shell(Dice &dice, int count, double from_origin, double inner, double outer)
{
  const auto somewhere = [&] { return dice.between(-1, 1) * from_origin; };
  std::vector<Site> sites{{somewhere(), somewhere(), somewhere(), 1}};
  for (int j = 0; j < count; ++j) {
    const Vec3 d{dice.between(-1, 1), dice.between(-1, 1), dice.between(-1, 1)};
    const double scale = dice.between(inner, outer) / std::hypot(d[0], d[1], d[2]);
    sites.push_back(
        {sites[0].x + scale * d[0], sites[0].y + scale * d[1], sites[0].z + scale * d[2], 1});
  }
  return sites;
}

/// The list of site 0, which names all the others, some as bonded.
std::vector<std::uint32_t> all_neighbors(const std::vector<Site> &sites)
{
  std::vector<std::uint32_t> listed;
  for (std::uint32_t j = 1; j < sites.size(); ++j) listed.push_back(j | j % 4 << BOND_SHIFT);
  return listed;
}

std::vector<std::uint32_t> sifted(const std::vector<Site> &sites, double reach, double distance)
{
  const std::vector<std::uint32_t> words = all_neighbors(sites);
  const std::vector<int> listed(words.begin(), words.end());
  Sieve sieve;
  sieve.locate(sites, reach);
  std::vector<std::uint32_t> kept(listed.size() + Sieve::OVERHANG);
  kept.resize(sieve.sift(0, listed, distance, kept.data()));
  std::sort(kept.begin(), kept.end(),
            [](auto a, auto b) { return (a & INDEX_MASK) < (b & INDEX_MASK); });
  return kept;
}

TEST(Sieve, KeepsEachNeighbourJustInsideOnceAtAnyScaleAndPlace)
{
  Dice dice(3);
  for (int count = 0; count < 400; ++count) {
    const double reach = std::pow(10, dice.between(-10, 3));
    const double distance = count % 2 == 0 ? reach : reach * dice.between(0.001, 1);
    const double from_origin = reach * std::pow(10, dice.between(0, 7));
    const std::vector<Site> sites = shell(dice, count, from_origin, 0.9999 * distance, distance);
    on_every_target([&] { EXPECT_EQ(sifted(sites, reach, distance), all_neighbors(sites)); });
  }
}

TEST(Sieve, DropsASkinAlmostAsWideAsTheCutoff)
{
  Dice dice(4);
  const std::vector<Site> sites = shell(dice, 5003, 1000, 1.011 * CUTOFF, 1.98 * CUTOFF);
  on_every_target([&] { EXPECT_EQ(sifted(sites, CUTOFF, CUTOFF).size(), 0U); });
}

/// A cluster with two types, some uncharged and some bonded sites, and rows of every length. The
/// near field is Ewald's, so that the expected values come from erfc.
class PairLoopTest : public testing::Test {
 protected:
  static constexpr int COUNT = 90;
  static constexpr double ALPHA = 0.35;
  static constexpr double SIGMA = 1.1;

  PairLoopTest() : table_(ewald_splitting(ALPHA, 8, CUTOFF), 1e-14), neighbors_(COUNT)
  {
    Dice dice(2);
    for (int i = 0; i < COUNT; ++i) {
      const auto place = [&](int cell) { return 3.3 * cell + dice.between(0, 2); };
      sites_.push_back(
          {place(i % 5), place(i / 5 % 5), place(i / 25), i % 7 == 0 ? 0 : dice.between(-1, 1)});
      types_.push_back(i % 3 == 0 ? 1 : 0);
      for (unsigned j = 0; j < static_cast<unsigned>(i); ++j)
        neighbors_[i].push_back(static_cast<int>(j | (j % 11 < 4 ? j % 11 << BOND_SHIFT : 0)));
      rows_.push_back(i), counts_.push_back(i), starts_.push_back(neighbors_[i].data());
    }
    terms_[3] = {48 * std::pow(SIGMA, 12), 24 * std::pow(SIGMA, 6), square(12), 0.25};
    problem_.list = {rows_, counts_.data(), starts_.data()};
    problem_.sites = sites_;
    problem_.table = &table_;
    problem_.coulomb_constant = 3;
    problem_.types = types_.data();
    problem_.type_count = 2;
    problem_.lennard_jones = terms_;
    problem_.bonded_coulomb = {1, 0, 0.3, 0.8};
    problem_.bonded_lennard_jones = {1, 0, 0.5, 1};
    problem_.first_shared = 40;
  }

  void add_expected_pair(int i, unsigned listed, PairResult &sum) const
  {
    const auto j = static_cast<int>(listed & INDEX_MASK);
    const Vec3 d{sites_[i].x - sites_[j].x, sites_[i].y - sites_[j].y, sites_[i].z - sites_[j].z};
    const double r = std::hypot(d[0], d[1], d[2]);
    const double charges = r < CUTOFF ? 3 * sites_[i].q * sites_[j].q : 0;
    const double coulomb =
        charges * (problem_.bonded_coulomb[listed >> BOND_SHIFT] - std::erf(ALPHA * r)) / r;
    const double well =
        r < 12 ? types_[i] * types_[j] * problem_.bonded_lennard_jones[listed >> BOND_SHIFT] : 0;
    const double u6 = std::pow(SIGMA / r, 6);
    const double lennard_jones = well * (4 * u6 * (u6 - 1) - 0.25);
    const double f = (coulomb + charges * 2 * ALPHA / SQRT_PI * std::exp(-square(ALPHA * r)) +
                      well * 24 * u6 * (2 * u6 - 1)) /
                     (r * r);
    const double share = j < 40 ? 1 : 0.5;
    sum.coulomb_energy += share * coulomb;
    sum.lennard_jones_energy += share * lennard_jones;
    for (int c = 0; c < 3; ++c)
      sum.forces[i].force[c] += f * d[c], sum.forces[j].force[c] -= f * d[c];
    for (const int site : {i, j}) sum.tallies[site].energy += (coulomb + lennard_jones) / 2;
    for (int c = 0; c < 6; ++c) {
      const double virial = f * d["012001"[c] - '0'] * d["012122"[c] - '0'];
      sum.virial[c] += share * virial;
      for (const int site : {i, j}) sum.tallies[site].virial[c] += virial / 2;
    }
  }

  template <std::size_t N>
  static void expect_near(const std::array<double, N> &found, const std::array<double, N> &expected)
  {
    for (std::size_t c = 0; c < N; ++c) EXPECT_NEAR(found[c], expected[c], 2e-12);
  }

  void check(Tally tally)
  {
    PairResult expected{std::vector<SiteForce>(COUNT), std::vector<SiteTally>(COUNT)};
    for (int i = 0; i < COUNT; ++i)
      for (const int listed : neighbors_[i]) add_expected_pair(i, listed, expected);
    problem_.tally = tally;
    PairLoop loop;
    const PairResult &found = loop.run(problem_);
    for (int i = 0; i < COUNT; ++i) expect_near(found.forces[i].force, expected.forces[i].force);
    if (tally == Tally::FORCES) return;
    expect_near<2>({found.coulomb_energy, found.lennard_jones_energy},
                   {expected.coulomb_energy, expected.lennard_jones_energy});
    expect_near(found.virial, expected.virial);
    for (int i = 0; i < COUNT && tally == Tally::PER_SITE; ++i) {
      expect_near<1>({found.tallies[i].energy}, {expected.tallies[i].energy});
      expect_near(found.tallies[i].virial, expected.tallies[i].virial);
    }
  }

  NearTable table_;
  std::vector<Site> sites_;
  std::vector<int> types_, rows_, counts_;
  std::vector<std::vector<int>> neighbors_;
  std::vector<const int *> starts_;
  std::vector<LennardJones> terms_{4};
  PairProblem problem_;
};

TEST_F(PairLoopTest, MatchesErfcAndLennardJonesOnEveryTarget)
{
  on_every_target([&] {
    for (const Tally tally : {Tally::FORCES, Tally::TOTALS, Tally::PER_SITE}) check(tally);
  });
}

TEST_F(PairLoopTest, IgnoresListedSitesThatPassTheSieveFromAfar)
{
  // Whole multiples of the longest cutoff, so that some of the coarse positions coincide.
  for (int i = 0; i < COUNT; ++i) sites_[i].x += 12 * (i % 7);
  on_every_target([&] { check(Tally::PER_SITE); });
}

TEST_F(PairLoopTest, LetsAnExcludedShellSitOnItsCore)
{
  sites_[2] = sites_[1];  // site 1 is listed as a bonded neighbour, with factor 0
  problem_.list.rows = {&rows_[2], 1};
  neighbors_[2] = {neighbors_[2][1]};
  starts_[2] = neighbors_[2].data(), counts_[2] = 1;
  problem_.tally = Tally::TOTALS;
  on_every_target([&] {
    PairLoop loop;
    const PairResult &found = loop.run(problem_);
    EXPECT_EQ(found.forces[2].force, Vec3{});
    EXPECT_NEAR(found.coulomb_energy, -3 * square(sites_[1].q) * 2 * ALPHA / SQRT_PI, 1e-13);
  });
}

}  // namespace
}  // namespace sog2d::test
