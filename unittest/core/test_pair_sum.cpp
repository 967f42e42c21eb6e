// The list and the kernel against a loop over all pairs. The near field is Ewald's, so that the
// expected values come from erfc, and forces are differences of the energy in long double.

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>
#include <vector>

#include "control/rounding_guard.h"
#include "core/slabs.h"
#include "near/pair_sum.h"
#include "splitting/ewald_splitting.h"

namespace sog2d::test {
namespace {

constexpr double CUTOFF = 7;
constexpr double ALPHA = 0.45;
constexpr double COULOMB = 3;
constexpr double SWITCH_START = 4;

int pick(Dice &dice, int count)
{
  return static_cast<int>(dice.between(0, count));
}

/// Sites on a jittered lattice with holes, in classes with random rules, some of them bonded.
struct System {
  System(unsigned seed, Form form, int kinds, int least_side = 1) : dice(seed)
  {
    place_sites(least_side);
    const int classes = kinds + pick(dice, 2) * 70;
    selection.owned = std::max<std::size_t>(1, q.size() * dice.between(0.4, 1));
    selection.ghosts_are_shared = pick(dice, 2) == 1;
    selection.skin = pick(dice, 3);
    make_terms(form, kinds);
    PairSelection::Subset &subset = selection.subsets.emplace_back();
    subset.rules.resize(std::size_t{1} * classes * classes);
    for (int a = 0; a < classes; ++a) {
      subset.kinds.push_back(short_range.kinds_of_types()[a % kinds]);
      for (int b = 0; b <= a; ++b)
        subset.rules[a * classes + b] = subset.rules[b * classes + a] =
            static_cast<PairSelection::Rule>(std::min(3, pick(dice, 12)));
    }
    selection.first_bond.push_back(0);
    for (int i = 0; i < static_cast<int>(q.size()); ++i) {
      selection.classes.push_back(i % 17 == 5 ? PairSelection::ABSENT : pick(dice, classes));
      selection.molecules.push_back(i / 9);
      for (int j = std::max(i - 3, 0); j < std::min<int>(i + 4, q.size()); ++j)
        if (level_of(i, j) > 0) selection.bonds.push_back({j, level_of(i, j)});
      selection.first_bond.push_back(selection.bonds.size());
    }
  }

  void place_sites(int least_side)
  {
    const double spacing = dice.between(1.6, 4);
    const double from_origin = std::pow(10, dice.between(0, 6));
    const Index3 cells{least_side + pick(dice, 9), least_side + pick(dice, 9),
                       least_side + pick(dice, 7)};
    for (int n = 0; n < cells[0] * cells[1] * cells[2]; ++n) {
      if (n > 0 && pick(dice, 8) == 0) continue;
      const Index3 cell{n % cells[0], n / cells[0] % cells[1], n / cells[0] / cells[1]};
      for (int c = 0; c < 3; ++c) {
        const double stray = pick(dice, 60) == 0 ? 32.0 * (1 + n) : 0;  // ticks wrap around there
        x.push_back(from_origin + stray + spacing * (cell[c] + dice.between(0, 0.3)));
      }
      q.push_back(n % 7 == 3 ? 0 : dice.between(-1, 1));
    }
  }

  void make_terms(Form form, int kinds)
  {
    const bool is_switched = form == Form::ENERGY_SWITCH || form == Form::FORCE_SWITCH ||
                             form == Form::SOFT_ENERGY_SWITCH;
    const double longest = dice.between(5, 9);
    shape = {form, !is_switched && pick(dice, 2) == 1, SWITCH_START, longest};
    pairs.assign(kinds, std::vector<Coefficients>(kinds));
    for (int a = 0; a < kinds && form != Form::NONE; ++a)
      for (int b = 0; b <= a; ++b) {
        if (b > 0 && pick(dice, 5) == 0) continue;
        Coefficients pair{is_switched || pick(dice, 2) == 0 ? longest : dice.between(3, longest)};
        for (double &c : pair.c) c = dice.between(0.5, 2);
        pairs[a][b] = pairs[b][a] = pair;
      }
    short_range = {shape, pairs};
  }

  static int level_of(int i, int j)
  {
    return i / 5 == j / 5 && std::abs(i - j) <= 3 ? std::abs(i - j) : 0;
  }

  [[nodiscard]] std::size_t type_of(int i) const { return selection.classes[i] % pairs.size(); }

  [[nodiscard]] long double term(const Coefficients &pair, long double r) const
  {
    const auto &c = pair.c;
    const long double end = pair.cutoff, start = SWITCH_START;
    const auto power = [](long double of, int n) { return std::pow(of, -n); };
    const auto force_switched = [&](int n) {
      if (r < start) return power(r, 2 * n) - power(start * end, n);
      return std::pow(power(r, n) - power(end, n), 2) / (1 - std::pow(start / end, n));
    };
    const long double soft = std::pow(std::pow(r, 6) + c[2], 1 / 6.0L);
    switch (shape.form) {
      case Form::SOFT_NINE_SIX:
        return c[0] * power(soft, 9) - c[1] * power(soft, 6) - c[3];
      case Form::SOFT_LENNARD_JONES:
      case Form::SOFT_ENERGY_SWITCH:
        return (c[0] * power(soft, 12) - c[1] * power(soft, 6)) * switch_at(r) - c[3];
      case Form::NINE_SIX:
        return c[0] * power(r, 9) - c[1] * power(r, 6);
      case Form::EXPONENTIAL:
        return c[0] * std::exp(c[1] - c[2] * r) - c[3] * power(r, 6) + c[4] * power(r, 8);
      case Form::FORCE_SWITCH:
        return c[0] * force_switched(6) - c[1] * force_switched(3);
      default:
        return (c[0] * power(r, 12) - c[1] * power(r, 6)) * switch_at(r);
    }
  }

  [[nodiscard]] long double switch_at(long double r) const
  {
    if (shape.form == Form::LENNARD_JONES || shape.form == Form::SOFT_LENNARD_JONES ||
        r < SWITCH_START)
      return 1;
    const long double end2 = square(shape.switch_end), start2 = square(SWITCH_START);
    return std::pow(end2 - r * r, 2) * (end2 + 2 * r * r - 3 * start2) / std::pow(end2 - start2, 3);
  }

  [[nodiscard]] PairTerms expected_pair(int i, int j, double r) const
  {
    const auto force_of = [&](const auto &energy) {
      const long double h = 1e-6L;
      return static_cast<double>((energy(r - h) - energy(r + h)) / (2 * h * r));
    };
    const int level = level_of(i, j);
    PairTerms terms;
    if (r < CUTOFF) {
      const auto coulomb = [&](long double at) {
        return COULOMB * q[i] * q[j] * (BONDED[level] - std::erf(ALPHA * at)) / at;
      };
      terms = {force_of(coulomb), static_cast<double>(coulomb(r))};
    }
    const Coefficients &pair = pairs[type_of(i)][type_of(j)];
    if (r >= pair.cutoff) return terms;
    const double factor = BONDED[level == 0 ? 0 : 4 - level];
    terms.short_range_energy =
        factor *
        static_cast<double>(term(pair, r) - (shape.is_shifted ? term(pair, pair.cutoff) : 0));
    terms.force_over_r +=
        factor * (shape.form == Form::FORCE_SWITCH
                      ? (12 * pair.c[0] / std::pow(r, 14) - 6 * pair.c[1] / std::pow(r, 8)) *
                            static_cast<double>(switch_at(r))
                      : force_of([&](long double at) { return term(pair, at); }));
    return terms;
  }

  /// Calls visit(i, j, offset, distance) for each pair that counts, at any distance.
  template <typename Visit>
  void for_each_pair(const Visit &visit) const
  {
    const auto &[kinds, rules] = selection.subsets[0];
    const std::size_t classes = kinds.size();
    for (std::size_t i = 0; i < selection.owned; ++i)
      for (std::size_t j = i + 1; j < q.size(); ++j) {
        if (selection.classes[i] < 0 || selection.classes[j] < 0) continue;
        if (!(rules[selection.classes[i] * classes + selection.classes[j]] &
              (i / 9 == j / 9 ? 1 : 2)))
          continue;
        const Vec3 d{x[3 * i] - x[3 * j], x[3 * i + 1] - x[3 * j + 1], x[3 * i + 2] - x[3 * j + 2]};
        visit(i, j, d, std::hypot(d[0], d[1], d[2]));
      }
  }

  [[nodiscard]] Interactions interactions() const
  {
    static const NearTable table(ewald_splitting(ALPHA, 8, CUTOFF), 1e-13);
    return {&table,  COULOMB, &short_range, BONDED, {1, BONDED[3], BONDED[2], BONDED[1]},
            nullptr, CUTOFF};
  }

  static constexpr std::array<double, 4> BONDED{1, 0, 0.3, 0.8};
  Dice dice;
  std::vector<double> x, q;
  PairSelection selection;
  TermShape shape;
  std::vector<std::vector<Coefficients>> pairs;
  ShortRange short_range;
};

struct Results {
  explicit Results(std::size_t sites) : forces(3 * sites), energies(sites), virials(6 * sites) {}
  AtomOutput everything() { return {forces.data(), energies.data(), virials.data(), true, true}; }

  std::vector<double> forces, energies, virials;
  PairTotals totals;
};

Results expected_of(const System &system)
{
  Results sums(system.q.size());
  system.for_each_pair([&](std::size_t i, std::size_t j, const Vec3 &d, double r) {
    if (r > 10) return;
    const auto [f, coulomb, term] = system.expected_pair(i, j, r);
    const bool is_shared = system.selection.ghosts_are_shared && j >= system.selection.owned;
    Virial virial;
    for (int c = 0; c < 6; ++c) virial[c] = f * d["012001"[c] - '0'] * d["012122"[c] - '0'];
    sums.totals.add({coulomb, term, virial}, is_shared ? 0.5 : 1);
    for (const auto &[site, share] : {std::pair(i, 1.0), std::pair(j, is_shared ? 0.0 : -1.0)}) {
      for (int c = 0; c < 3; ++c) sums.forces[3 * site + c] += share * f * d[c];
      sums.energies[site] += std::abs(share) * (coulomb + term) / 2;
      for (int c = 0; c < 6; ++c) sums.virials[6 * site + c] += std::abs(share) * virial[c] / 2;
    }
  });
  return sums;
}

template <typename Values>
double largest_difference(const Values &a, const Values &b)
{
  double largest = 0;
  for (std::size_t n = 0; n < a.size(); ++n) {
    const double difference = std::abs(a[n] - b[n]);
    if (std::isnan(difference)) return difference;
    largest = std::max(largest, difference);
  }
  return largest;
}

void check(const System &system, const Results &expected, PairSum &sum, Precision precision)
{
  const double tolerance = precision == Precision::SINGLE ? 2e-5 : 2e-9;
  const Particles particles{system.x.data(), system.q.data()};
  Results found(system.q.size());
  found.totals = sum.add(system.interactions(), particles, found.everything(), precision);
  EXPECT_LT(largest_difference(found.forces, expected.forces), tolerance);
  EXPECT_LT(largest_difference(found.energies, expected.energies), tolerance);
  EXPECT_LT(largest_difference(found.virials, expected.virials), 2 * tolerance);
  EXPECT_LT(largest_difference(found.totals.virial, expected.totals.virial), 20 * tolerance);
  EXPECT_NEAR(found.totals.coulomb_energy, expected.totals.coulomb_energy, 20 * tolerance);
  EXPECT_NEAR(found.totals.short_range_energy, expected.totals.short_range_energy, 20 * tolerance);

  std::vector<double> forces_alone(found.forces.size());
  sum.add(system.interactions(), particles, {forces_alone.data()}, precision);
  EXPECT_EQ(forces_alone, found.forces);
}

TEST(PairSum, MatchesALoopOverAllPairsForEveryTermPrecisionAndTarget)
{
  unsigned seed = 0;
  for (const Form form : {Form::NONE, Form::LENNARD_JONES, Form::NINE_SIX, Form::ENERGY_SWITCH,
                          Form::FORCE_SWITCH, Form::EXPONENTIAL, Form::SOFT_LENNARD_JONES,
                          Form::SOFT_NINE_SIX, Form::SOFT_ENERGY_SWITCH}) {
    int with_pairs = 0;                             // random rules may exclude them all
    for (const int kinds : {1, 2, 4, 7, 19, 70}) {  // the last two have too many for a table each
      SCOPED_TRACE(++seed);
      const System system(seed, form, kinds);
      const Results expected = expected_of(system);
      if (expected.totals.coulomb_energy != 0) ++with_pairs;
      on_every_target([&] {
        PairSum sum;
        sum.new_selection() = system.selection;
        for (const Precision precision : {Precision::SINGLE, Precision::DOUBLE})
          check(system, expected, sum, precision);
      });
    }
    EXPECT_GE(with_pairs, 3);
  }
}

// Rows in the solvent read its table, and the others a palette, which must hold the kinds that only
// ghosts have.
TEST(PairSum, MatchesThatLoopForASolventWithManyRareKinds)
{
  constexpr int KINDS = 40;
  unsigned seed = 200;
  for (const Form form : {Form::LENNARD_JONES, Form::EXPONENTIAL}) {
    SCOPED_TRACE(++seed);
    System system(seed, form, KINDS, 7);
    PairSelection &selection = system.selection;
    selection.owned = system.q.size() / 2;
    for (std::size_t i = 0; i < system.q.size(); ++i) {
      const int rare = static_cast<int>(i % (i < selection.owned ? KINDS / 2 : KINDS));
      selection.classes[i] = i < selection.owned / 2 ? 0 : rare;
    }
    std::vector<PairSelection::Rule> &rules = selection.subsets[0].rules;
    std::fill(rules.begin(), rules.end(), PairSelection::ALL);
    const Results expected = expected_of(system);
    EXPECT_NE(expected.totals.short_range_energy, 0);
    on_every_target([&] {
      PairSum sum;
      sum.new_selection() = selection;
      for (const Precision precision : {Precision::SINGLE, Precision::DOUBLE})
        check(system, expected, sum, precision);
    });
  }
}

TEST(PairSum, MatchesThatLoopOnAnyNumberOfThreads)
{
  unsigned seed = 300;
  for (const int kinds : {2, 7, 70, 70}) {
    SCOPED_TRACE(++seed);
    const System system(seed, Form::LENNARD_JONES, kinds, 10);
    const Results expected = expected_of(system);
    EXPECT_NE(expected.totals.coulomb_energy, 0);
    PairSum sum;
    sum.new_selection() = system.selection;
    for (const int threads : {2, 16, 3, 1}) {
      const ThreadScope scope(threads);
      check(system, expected, sum, Precision::DOUBLE);
    }
  }
}

TEST(PairSum, MissesNoPairWhileSitesWanderUnderOneSelection)
{
  std::size_t pairs = 0;
  for (unsigned seed = 100; seed < 112; ++seed) {
    SCOPED_TRACE(seed);
    System system(seed, Form::NONE, 1);
    std::fill(system.q.begin(), system.q.end(), 1);
    PairSum sum;
    sum.new_selection() = system.selection;
    for (int step = 0; step < 12; ++step) {
      for (double &coordinate : system.x) coordinate += system.dice.between(-0.25, 0.25);
      std::multiset<std::pair<int, int>> expected, found;
      system.for_each_pair([&](int i, int j, const Vec3 &, double r) {
        if (r < CUTOFF) expected.emplace(i, j);
      });
      const Interactions interactions = system.interactions();
      sum.tell(
          {&interactions, 1}, {system.x.data(), system.q.data()},
          [&](int i, int j, const PairTerms &, const Vec3 &) { found.insert(std::minmax(i, j)); });
      ASSERT_EQ(found, expected);
      pairs += found.size();
    }
  }
  EXPECT_GT(pairs, 1000);
}

TEST(PairSum, ListsNoPairAcrossAGapOfAnyPowerOfTwo)
{
  for (int power = 5; power < 14; ++power) {
    std::vector<double> x;
    for (int n = 0; n < 8; ++n) x.insert(x.end(), {0.1 * n, 0, n < 4 ? 0 : std::ldexp(1, power)});
    PairSum sum;
    sum.new_selection() = {8,  false, 1, std::vector(8, 0), {{{0}, {PairSelection::ALL}}},
                           {}, {},    {}};
    PerThread<std::vector<int>> firsts;
    sum.collect_pairs(CUTOFF, x.data(), firsts,
                      [](int i, int /*j*/, std::vector<int> &found) { found.push_back(i); });
    EXPECT_EQ(firsts[0].size(), 2 * 6) << power;
  }
}

TEST(PairSum, GivesThePotentialsOfTheNearField)
{
  int pairs = 0;
  for (unsigned seed = 200; seed < 206; ++seed) {
    System system(seed, Form::NONE, 1);
    system.selection.bonds.clear();
    system.selection.ghosts_are_shared = false;
    std::vector<double> expected(system.q.size());
    system.for_each_pair([&](std::size_t i, std::size_t j, const Vec3 &, double r) {
      const double unit = r < CUTOFF ? COULOMB * std::erfc(ALPHA * r) / r : 0;
      expected[i] += system.q[j] * unit, expected[j] += system.q[i] * unit;
      if (r < CUTOFF) ++pairs;
    });
    on_every_target([&] {
      PairSum sum;
      sum.new_selection() = system.selection;
      std::vector<double> found(expected.size());
      AtomOutput output;
      output.potentials = found.data();
      sum.add(system.interactions(), {system.x.data(), system.q.data()}, output, Precision::DOUBLE);
      EXPECT_LT(largest_difference(found, expected), 1e-10);
    });
  }
  EXPECT_GT(pairs, 100);
}

TEST(PairSum, LetsSitesCoincideIfTheyAreExcludedOrInert)
{
  const System lender(1, Form::NONE, 1);
  const std::vector<double> x{1, 2, 3, 1, 2, 3, 1, 2, 3, NAN, 0, 0}, q{2, -1, 0, 1};
  on_every_target([&] {
    for (const Precision precision : {Precision::SINGLE, Precision::DOUBLE}) {
      PairSum sum;
      sum.new_selection() = {4,
                             false,
                             1,
                             {0, 0, 0, 0},
                             {{{0}, {PairSelection::ALL}}},
                             {},
                             {{1, 1}, {0, 1}},
                             {0, 1, 2, 2, 2}};
      Results found(4);
      found.totals =
          sum.add(lender.interactions(), {x.data(), q.data()}, found.everything(), precision);
      EXPECT_EQ(found.forces, std::vector<double>(12));
      EXPECT_NEAR(found.totals.coulomb_energy, COULOMB * 2 * 2 * ALPHA / SQRT_PI, 1e-11);
    }
  });
}

TEST(RoundingGuard, AllowsASmallShareOfTheRequestAndMeasuresAgainWhenForcesGrow)
{
  RoundingGuard guard;
  EXPECT_TRUE(guard.is_due());
  const std::vector<double> exact{1, 0, 0, 0, 1, 0}, rounded{1.003, 0, 0, 0, 1.004, 0},
      strong(6, 9);
  guard.measure(rounded, exact, 1);
  EXPECT_NEAR(guard.error(), 0.005, 1e-12);
  EXPECT_TRUE(guard.allows_single(0.05));
  EXPECT_FALSE(guard.allows_single(0.02));
  for (int step = 0; step < 100; ++step) guard.note_step(exact);
  EXPECT_FALSE(guard.is_due());
  guard.note_step(strong);
  EXPECT_TRUE(guard.is_due());
}

}  // namespace
}  // namespace sog2d::test
