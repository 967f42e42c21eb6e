#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "core/slabs.h"
#include "splitting/ewald_splitting.h"
#include "splitting/fitted_series.h"
#include "splitting/u_series.h"

namespace sog2d::test {
namespace {

/// The integral of f over [from, to] by Simpson's rule.
template <typename F>
double integral(double from, double to, const F &f)
{
  constexpr int STEPS = 4000;
  const double step = (to - from) / STEPS;
  double sum = f(from) + f(to);
  for (int i = 1; i < STEPS; ++i) sum += (i % 2 == 1 ? 4 : 2) * f(from + i * step);
  return sum * step / 3;
}

double force_error(const Splitting &splitting, double r)
{
  return sum_gaussians(splitting.gaussians, r * r).slope_over_r * r + 1 / (r * r);
}

/// The squared force that is missing beyond the cutoff, over all space.
double residual_norm(const Splitting &splitting)
{
  return integral(std::log(splitting.cutoff), std::log(1e3 * splitting.cutoff), [&](double log_r) {
    const double r = std::exp(log_r);
    return 4 * PI * r * r * r * square(force_error(splitting, r));
  });
}

/// The near field's potential in the plane of a sheet of unit charge density.
double near_potential_of_sheet(const Splitting &splitting)
{
  return integral(0, splitting.cutoff, [&](double r) {
    return 2 * PI * (1 - r * sum_gaussians(splitting.gaussians, r * r).value);
  });
}

/// The squared force in the waves past `band`, over all space.
double norm_beyond(const Splitting &splitting, double band)
{
  return integral(band, 5 * band, [&](double k) {
    double spectrum = 0;
    for (const auto &[weight, width] : splitting.gaussians)
      spectrum += weight * std::pow(SQRT_PI * width, 3) * std::exp(-square(k * width / 2));
    return square(k * k * spectrum / PI) / 2;
  });
}

TEST(USeries, ReproducesThePublishedTable)
{
  // Gao et al., arXiv:2412.04595, table 1. Most of its roots are double, which costs half of their
  // digits. In the last row the published r0 = 7.2956 meets both conditions only to rounding,
  // 2e-16, so r0 and omega are given here as 45-digit arithmetic finds them.
  struct Row {
    USeries published;
    double tolerance;
  };
  for (const auto &[published, tolerance] :
       {Row{{2, 1.9892536839080267, 0.9944464927622323}, 1e-7},
        Row{{1.62976708826776469, 2.7520026668023417, 1.0078069793438068}, 1e-6},
        Row{{1.48783512395703226, 3.7554672283554990, 0.9919117057598183}, 1e-6},
        Row{{1.32070036405934420, 4.3914554711638349, 1.0018891411481198}, 1e-5},
        Row{{1.21812525709410644, 5.6355288151271085, 1.0009014615603334}, 1e-4},
        Row{{1.14878150173321925, 7.27096596, 1.000047306901}, 1e-7}}) {
    const std::vector<USeries> roots = solve_u_series(published.b);
    ASSERT_FALSE(roots.empty()) << published.b;
    const auto distance = [r0 = published.r0](const USeries &root) {
      return std::abs(root.r0 - r0);
    };
    const USeries nearest =
        *std::min_element(roots.begin(), roots.end(),
                          [&](const auto &a, const auto &b) { return distance(a) < distance(b); });
    EXPECT_NEAR(nearest.r0, published.r0, tolerance) << published.b;
    EXPECT_NEAR(nearest.omega, published.omega, tolerance / 10) << published.b;
  }
}

TEST(USeries, MeetsOneOverRSmoothlyForAnyBase)
{
  Dice dice(1);
  for (int trial = 0; trial < 40; ++trial) {
    const double b = dice.between(1.13, 2);
    const double cutoff = dice.log_between(0.1, 100);
    const std::vector<USeries> roots = solve_u_series(b);
    ASSERT_FALSE(roots.empty()) << b;
    const Splitting splitting = u_series_splitting(roots.front(), cutoff);
    EXPECT_NEAR(sum_gaussians(splitting.gaussians, square(cutoff)).value * cutoff, 1, 1e-13) << b;
    EXPECT_NEAR(force_error(splitting, cutoff) * square(cutoff), 0,
                1e-7 * std::sqrt(splitting.residual.peak) * square(cutoff) + 1e-13)
        << b;
  }
}

TEST(USeries, KnowsItsResidual)
{
  for (const double b : {1.9, 1.5, 1.3}) {
    const Splitting splitting = u_series_splitting(solve_u_series(b).front(), 10);
    EXPECT_NEAR(splitting.residual.norm / residual_norm(splitting), 1, 0.06) << b;
  }
}

TEST(USeries, GivesASheetNoConstantPotential)
{
  // In the sheet's plane the near field and the far field must cancel, up to the ripple.
  const Splitting splitting = u_series_splitting(solve_u_series(1.2).front(), 10);
  EXPECT_NEAR(splitting.sheet_potential, -near_potential_of_sheet(splitting), 1e-7);
}

TEST(FittedSeries, MeetsOneOverRSmoothlyAndKnowsItsResidual)
{
  Dice dice(2);
  for (int trial = 0; trial < 20; ++trial) {
    const double band = dice.between(6, 22);
    const double cutoff = dice.log_between(0.1, 100);
    const Splitting splitting = fitted_splitting(band, cutoff);
    EXPECT_NEAR(sum_gaussians(splitting.gaussians, square(cutoff)).value * cutoff, 1, 1e-13)
        << band;
    EXPECT_NEAR(force_error(splitting, cutoff) * square(cutoff), 0, 1e-13) << band;
    const double norm = residual_norm(splitting);
    EXPECT_NEAR(splitting.residual.norm / norm, 1, 0.06) << band;
    EXPECT_NEAR(splitting.sheet_potential / cutoff, -near_potential_of_sheet(splitting) / cutoff,
                std::sqrt(norm * cutoff))
        << band;
  }
}

TEST(FittedSeries, LosesFarLessPastItsBandThanAPlainSeriesOfEqualResidual)
{
  for (const double band : {10, 14, 18, 22}) {
    const Splitting fitted = fitted_splitting(band, 1);
    const double norm = residual_norm(fitted);
    EXPECT_LT(norm_beyond(fitted, band), 4 * norm) << band;
    EXPECT_GT(norm_beyond(u_series_source(1)({1 / norm, 0}), band), 100 * norm) << band;
  }
}

TEST(EwaldSplitting, SumsToErfOverR)
{
  const double alpha = 0.3;
  for (const auto &[nodes, tolerance] : {std::pair{6, 1e-7}, {8, 3e-10}, {13, 2e-15}}) {
    const Splitting splitting = ewald_splitting(alpha, nodes, 10);
    for (int step = 0; step < 70; ++step) {
      const double r = 0.01 * std::pow(1.25, step);
      EXPECT_NEAR(sum_gaussians(splitting.gaussians, r * r).value * r / std::erf(alpha * r), 1,
                  tolerance)
          << r;
    }
  }
}

TEST(Splittings, KeepWithinThePriceWithoutWaste)
{
  for (const SplittingSource &source : {u_series_source(10), ewald_source(10)})
    for (const double error : {1e-3, 1e-6, 1e-9, 1e-12}) {
      const ResidualPrice price{0.1 / square(error), 1 / square(error)};
      const double used = price.of(source(price).residual);
      EXPECT_LE(used, 1) << error;
      EXPECT_GT(used, 0.01) << error;
    }
}

}  // namespace
}  // namespace sog2d::test
