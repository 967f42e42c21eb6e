#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <random>
#include <vector>

#include "exact_sum.h"
#include "reference/direct_ewald.h"

namespace sog2d {
namespace {

constexpr double MONOLAYER_MADELUNG = 1.6155426267128247;

const std::array<Cell, 5> CELLS{{{7, 7, 0}, {9, 5, 2.5}, {6, 8, -20}, {40, 2, 0}, {2, 40, 0.7}}};

// Random charges that do not sum to zero.
std::vector<Site> scattered(const Cell &cell, int count)
{
  std::mt19937 random(count);
  std::uniform_real_distribution<double> unit(0, 1);
  std::vector<Site> sites(count);
  for (Site &site : sites) {
    site = {cell.lx * unit(random), cell.ly * unit(random), 9 * unit(random), unit(random) - 0.4};
  }
  return sites;
}

TEST(DirectEwald, GivesTheMonolayerMadelungConstantInAnyCell)
{
  // A chequerboard of unit spacing repeats under each of these cells.
  for (const Cell &cell : {Cell{2, 2, 0}, Cell{2, 1, 1}, Cell{2, 1, -7}, Cell{60, 2, 0},
                           Cell{2, 50, 0}, Cell{6, 5, 3}}) {
    std::vector<Site> sites;
    for (int i = 0; i < cell.lx; ++i) {
      for (int j = 0; j < cell.ly; ++j) sites.push_back({1.0 * i, 1.0 * j, 3, std::pow(-1, i + j)});
    }
    const std::vector<Field> fields = exact_fields(cell, sites);
    for (std::size_t i = 0; i < sites.size(); ++i) {
      EXPECT_NEAR(-sites[i].q * fields[i].potential, MONOLAYER_MADELUNG, 3e-14) << cell.lx;
      for (const double e : fields[i].e) EXPECT_NEAR(e, 0, 1e-14) << cell.lx;
    }
  }
}

TEST(DirectEwald, GivesTheMadelungConstantsOfBulksAndChains)
{
  const auto energy = [](const Cell &cell, const Vec3 &anion) {
    return exact_energy(cell, {{0, 0, 0, 1}, {anion[0], anion[1], anion[2], -1}});
  };
  const double a = std::sqrt(2.0);  // rock salt in its primitive cell
  const Cell fcc{a, a * std::sqrt(0.75), a / 2, a * std::sqrt(2.0 / 3), a / 2, a / std::sqrt(12.0)};
  EXPECT_NEAR(energy(fcc, fcc.translation({0.5, 0.5, 0.5})), -1.747564594633182, 1e-14);
  const Cell cube{1, 1, 0, 1};
  EXPECT_NEAR(energy(cube, {0.5, 0.5, 0.5}) * std::sqrt(0.75), -1.762674773070988, 1e-14);
  EXPECT_NEAR(DirectEwald(cube).self_potential(), -2.837297479480619, 1e-14);  // Wigner's lattice
  EXPECT_NEAR(energy({2}, {1, 0, 0}), -2 * std::log(2), 1e-14);
  EXPECT_NEAR(energy({}, {3, 0, 4}), -0.2, 1e-16);
}

TEST(DirectEwald, GivesTheBesselSeriesOfALineOfCharges)
{
  Cell wire{3};
  wire.zero_radius = 0.1;
  for (const double distance : {0.7, 4.0, 30.0, 1e9}) {
    double potential = -2 * std::log(distance / wire.zero_radius), field = 2 / distance;
    for (int n = 1; n * distance < 20; ++n) {
      const double k = 2 * PI * n / wire.lx;
      potential += 4 * std::cos(k) * std::cyl_bessel_k(0, k * distance);
      field += 4 * k * std::cos(k) * std::cyl_bessel_k(1, k * distance);
    }
    const Field found = DirectEwald(wire).pair({1, 0.6 * distance, 0.8 * distance});
    EXPECT_NEAR(found.potential, potential / wire.lx, 1e-13);
    EXPECT_NEAR(found.e[2], 0.8 * field / wire.lx, 1e-13);
  }
}

TEST(DirectEwald, GivesTheFieldOfAPlateCapacitor)
{
  const Cell cell{1, 1.2, 0.3};
  const DirectEwald ewald(cell);
  const double gap = 40;
  const double inside = 4 * PI / cell.area();
  for (const double z : {-1e6, -10.0, 10.0, 20.0, 27.0, 50.0, 1e6}) {
    const Field positive = ewald.pair({0.3, 0.4, z});
    const Field negative = ewald.pair({0.1, 0.8, z - gap});
    EXPECT_NEAR(positive.e[2] - negative.e[2], z > 0 && z < gap ? inside : 0, 1e-14);
    EXPECT_NEAR(positive.e[0] - negative.e[0], 0, 1e-14);
    EXPECT_NEAR(positive.potential - negative.potential,
                inside * (gap / 2 - std::clamp(z, 0.0, gap)), 1e-14 * (gap + std::abs(z)));
  }
}

TEST(DirectEwald, AddsNoConstantToADistantSheet)
{
  for (const Cell &cell : CELLS) {
    for (const double z : {-1e300, 400.0, 1e12}) {
      const Field field = DirectEwald(cell).pair({1, 2, z});
      EXPECT_DOUBLE_EQ(field.potential, -2 * PI * std::abs(z) / cell.area());
      EXPECT_DOUBLE_EQ(field.e[2], std::copysign(2 * PI / cell.area(), z));
    }
  }
}

// The larger cell has another alpha, so every term of both series differs.
TEST(DirectEwald, AgreesWithItselfInALargerCell)
{
  for (const Cell &cell : CELLS) {
    const DirectEwald tripled({3 * cell.lx, cell.ly, cell.xy});
    for (const double z : {0.0, 0.3, -4.0, 25.0, -70.0}) {
      Field rest = DirectEwald(cell).pair({1.1, 0.6, z});
      for (int copy = 0; copy < 3; ++copy) {
        const Field part = tripled.pair({1.1 + copy * cell.lx, 0.6, z});
        rest.potential -= part.potential;
        for (int d = 0; d < 3; ++d) rest.e[d] -= part.e[d];
      }
      EXPECT_NEAR(rest.potential, 0, 1e-14);
      for (const double e : rest.e) EXPECT_NEAR(e, 0, 2e-15);
    }
  }
}

TEST(DirectEwald, TakesOffsetsFarOutsideTheCell)
{
  const Cell cell{9, 5, 2.5};
  const DirectEwald ewald(cell);
  const double cells = 1e9;
  const Field near = ewald.pair({1.25, 0.5, 1});
  const Field far = ewald.pair({1.25 + cells * (cell.xy - cell.lx), 0.5 + cells * cell.ly, 1});
  EXPECT_NEAR(far.potential, near.potential, 1e-15);
  for (int d = 0; d < 3; ++d) EXPECT_NEAR(far.e[d], near.e[d], 1e-15);
}

TEST(DirectEwald, FieldIsMinusTheGradientOfThePotential)
{
  const double step = 1e-5;
  for (const Cell &cell :
       {CELLS[1], CELLS[2], CELLS[3], Cell{9, 5, 2.5, 7, -3, 2}, Cell{4}, Cell{}}) {
    const DirectEwald ewald(cell);
    for (const Vec3 &offset : {Vec3{1, 0.7, 0}, Vec3{-3, 12, 2}, Vec3{0.4, 0.9, -6}}) {
      for (int d = 0; d < 3; ++d) {
        Vec3 ahead = offset;
        Vec3 behind = offset;
        ahead[d] += step;
        behind[d] -= step;
        const double drop = ewald.pair(behind).potential - ewald.pair(ahead).potential;
        EXPECT_NEAR(ewald.pair(offset).e[d], drop / (2 * step), 1e-9);
      }
    }
  }
}

// Rock salt's Madelung constant, with enough ions to move the work into the waves.
TEST(DirectEwald, SumsManyPairsOfABulkAtOnce)
{
  constexpr double MADELUNG = 1.747564594633182;
  std::vector<Site> ions;
  for (int n = 0; n < 1000; ++n) {
    const int i = n % 10, j = n / 10 % 10, k = n / 100;
    ions.push_back({i + 500.25, 1.0 * j, k - 30.0, (i + j + k) % 2 == 0 ? 1.0 : -1.0});
  }
  std::vector<Field> fields(ions.size());
  DirectEwald::add_fields({10, 10, 2, 10, -4, 2}, ions, ions, 0.7, fields);
  for (std::size_t n = 0; n < ions.size(); ++n)
    EXPECT_NEAR(fields[n].potential, -MADELUNG * ions[n].q, 1e-13);
}

TEST(DirectEwald, GivesTheSameFieldsAtOnceAsPairByPair)
{
  const std::vector<Site> sites = scattered(CELLS[1], 60);
  for (const Cell &cell : {Cell{9, 5, 2.5, 7, -3, 2}, CELLS[1], Cell{4}, Cell{}}) {
    const DirectEwald ewald(cell);
    std::vector<Field> fields(sites.size());
    DirectEwald::add_fields(cell, sites, sites, 0.39, fields);
    for (std::size_t p = 0; p < sites.size(); ++p) {
      Field rest = fields[p];
      for (const Site &site : sites)
        rest.add(-site.q, ewald.pair(minus(sites[p].position(), site.position()), 0.39));
      EXPECT_NEAR(rest.potential, 0, 1e-12);
      for (const double component : rest.e) EXPECT_NEAR(component, 0, 1e-12);
    }
  }
}

TEST(ExactSum, BothVirialsAgreeAndTheirTraceIsTheEnergy)
{
  for (const Cell &cell : CELLS) {
    const std::vector<Site> sites = scattered(cell, 7);
    const std::vector<Field> fields = exact_fields(cell, sites);
    const std::vector<Virial> virials = pairwise_virials(cell, sites);
    Virial rest = strain_virial(cell, sites);
    for (std::size_t i = 0; i < sites.size(); ++i) {
      const Virial &own = virials[i];
      EXPECT_NEAR(own[0] + own[1] + own[2], sites[i].q * fields[i].potential / 2, 1e-12);
      for (std::size_t c = 0; c < rest.size(); ++c) rest[c] -= own[c];
    }
    for (const double component : rest) EXPECT_NEAR(component, 0, 1e-9);
  }
}

}  // namespace
}  // namespace sog2d
