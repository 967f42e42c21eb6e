// Tabulated terms in the kernel, against their own formulas summed over all pairs.

#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <memory>
#include <vector>

#include "core/slabs.h"
#include "near/pair_sum.h"
#include "near/prepared_term.h"

namespace sog2d::test {
namespace {

constexpr double CUTOFF = 7;

/// Force over r, and energy.
using Formula = std::function<TermValue(double r)>;

TermValue steep(double r)
{
  return {12 * std::pow(r, -14) - 6 * std::pow(r, -8), std::pow(r, -12) - std::pow(r, -6)};
}

TermValue kinked(double r)
{
  return {(r < 3.1 ? 1 : -1) / r, std::abs(r - 3.1)};
}

TermValue stepped(double r)
{
  return {std::floor(3 * r) / 20, std::floor(5 * r) / 20};
}

TermValue dying(double r)
{
  return {40 * std::exp(-8 * r) / r, 5 * std::exp(-8 * r)};
}

std::shared_ptr<const Curve> curve_of(const Formula &formula, double cutoff, const char *name)
{
  return std::make_shared<const Curve>(
      Curve{[=](double r2, double /*factor*/) { return formula(std::sqrt(r2)); }, cutoff, name});
}

/// Sites of three types on a jittered lattice, with a term that has weights and one that has none.
struct Mixture {
  static constexpr int TYPES = 3;

  explicit Mixture(unsigned seed)
  {
    Dice dice(seed);
    for (int n = 0; n < 6 * 6 * 5; ++n) {
      for (const int cell : {n % 6, n / 6 % 6, n / 36})
        x.push_back(1.7 * cell + dice.between(0, 0.7));
      q.push_back(dice.between(-1, 1));
      selection.classes.push_back(static_cast<int>(dice.between(0, TYPES)));
    }
    selection.owned = q.size(), selection.skin = 1;
    give(plain, 0, 0, curve_of(steep, CUTOFF, "steep"));
    give(plain, 0, 1, curve_of(kinked, 5, "kinked"));
    give(plain, 1, 1, curve_of(stepped, 4, "stepped"));
    give(plain, 1, 2, curve_of(dying, CUTOFF, "dying"));
    give(weighted, 0, 0, curve_of(kinked, 6, "kinked"));
    give(weighted, 0, 2, curve_of(steep, 3, "steep"));
  }

  static void give(CoefficientsOfTypes &pairs, int i, int j,
                   const std::shared_ptr<const Curve> &curve)
  {
    pairs[i][j].cutoff = curve->cutoff, pairs[i][j].curve = curve, pairs[j][i] = pairs[i][j];
  }

  /// The forces, and then the energies of the two terms.
  [[nodiscard]] std::vector<double> expected() const
  {
    std::vector<double> sums(x.size() + 2);
    for (std::size_t i = 0; i < q.size(); ++i)
      for (std::size_t j = 0; j < i; ++j) {
        const Vec3 d{x[3 * i] - x[3 * j], x[3 * i + 1] - x[3 * j + 1], x[3 * i + 2] - x[3 * j + 2]};
        for (const bool has_weight : {false, true}) {
          const Coefficients &pair =
              (has_weight ? weighted : plain)[selection.classes[i]][selection.classes[j]];
          if (dot(d, d) >= square(pair.cutoff)) continue;
          const double weight = has_weight ? q[i] * q[j] : 1;
          const auto [force_over_r, energy] = pair.curve->at(dot(d, d), 1);
          sums[x.size() + (has_weight ? 1 : 0)] += weight * energy;
          for (int c = 0; c < 3; ++c)
            sums[3 * i + c] += weight * force_over_r * d[c],
                sums[3 * j + c] -= weight * force_over_r * d[c];
        }
      }
    return sums;
  }

  /// The same from the kernel.
  [[nodiscard]] std::vector<double> found(double error, Precision precision) const
  {
    std::array<PreparedTerm, 2> terms;
    terms[0].follow({{Form::TABULATED}, plain}, nullptr, error);
    terms[1].follow({{Form::TABULATED, false, 0, 0, 0, Weights::INDUCED}, weighted}, nullptr,
                    error);
    std::vector<Oscillator> oscillators(q.size(), {0, false});
    PairSum sum;
    PairSelection &all = sum.new_selection() = selection;
    std::vector<Interactions> interactions(2);
    for (std::size_t n = 0; n < 2; ++n) {
      const ShortRange &term = terms[n].short_range();
      auto &[kinds, rules] = all.subsets.emplace_back();
      kinds = term.kinds_of_types();
      for (int pair = 0; pair < TYPES * TYPES; ++pair)
        rules.push_back(term.between_types(pair / TYPES, pair % TYPES).acts()
                            ? PairSelection::ALL
                            : PairSelection::NONE);
      interactions[n].short_range = &term, interactions[n].curves = terms[n].table();
    }
    std::vector<double> sums(x.size());
    const PairTotals totals = sum.add(interactions, {x.data(), q.data(), oscillators.data()},
                                      {sums.data(), nullptr, nullptr, true}, precision);
    sums.insert(sums.end(), {totals.short_range_energy, totals.coulomb_energy});
    return sums;
  }

  std::vector<double> x, q;
  PairSelection selection;
  CoefficientsOfTypes plain{TYPES, std::vector<Coefficients>(TYPES)};
  CoefficientsOfTypes weighted = plain;
};

TEST(Curves, MeetTheirErrorWithKinksStepsAndCoresOnEveryTarget)
{
  unsigned seed = 0;
  for (const auto &[error, precision] : {std::pair(1e-2, Precision::SINGLE),
                                         {1e-3, Precision::SINGLE},
                                         {1e-5, Precision::DOUBLE},
                                         {1e-10, Precision::DOUBLE}}) {
    const Mixture mixture(++seed);
    const std::vector<double> expected = mixture.expected();
    on_every_target([&, error = error, precision = precision] {
      const std::vector<double> found = mixture.found(error, precision);
      for (std::size_t n = 0; n < found.size(); ++n)
        ASSERT_NEAR(found[n], expected[n], n < mixture.x.size() ? error : 10 * error) << n;
    });
  }
}

TEST(Curves, EndWhereTheyStopOrHaveDiedAway)
{
  const auto cut_at_five = [](double r) { return r < 5 ? steep(r) : TermValue(); };
  EXPECT_EQ(reach_of(*curve_of(steep, CUTOFF, ""), 1e-4), CUTOFF);
  EXPECT_NEAR(reach_of(*curve_of(cut_at_five, CUTOFF, ""), 1e-4), 5, 1e-14);
  EXPECT_EQ(reach_of(*curve_of([](double) { return TermValue(); }, CUTOFF, ""), 1e-4), 0);
  const double reach = reach_of(*curve_of(dying, CUTOFF, ""), 1e-4);
  EXPECT_LT(reach, 3);
  EXPECT_LT(dying(reach).force_over_r * reach, 1e-6);
}

TEST(CurveTable, ServesMoreOfARoughCurveEachTimeThatItIsRefined)
{
  int calls = 0;
  const Curves curves{curve_of([&](double r) { return ++calls, stepped(r); }, CUTOFF, "")};
  CurveTable table;
  int last = 10000;
  for (int level = 0; level < 4; ++level, table.refine()) {
    table.follow(curves, {CUTOFF}, 1e-4);
    calls = 0;
    for (int n = 0; n < 10000; ++n) {
      const double r = 1.00005 + n / 2000.0;
      ASSERT_NEAR(table.force_over_r(1, r * r), stepped(r).force_over_r, 1e-12);
    }
    EXPECT_LT(calls, 0.7 * std::exchange(last, calls));
  }
}

}  // namespace
}  // namespace sog2d::test
