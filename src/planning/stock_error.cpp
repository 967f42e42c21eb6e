#include "planning/stock_error.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace sog2d {
namespace {

/// The part of a wave's squared force that the best influence function cannot recover, along one
/// axis (Hockney and Eastwood). `phase` is the wave number times the spacing.
double loss_along_axis(double phase, int order)
{
  if (phase >= PI) return 1;
  double aliases = 0;
  for (const int m : {-2, -1, 1, 2})
    if (order > 0) aliases += std::pow(phase / (phase + 2 * PI * m), 2 * order);
  return aliases * (2 + aliases) / square(1 + aliases);
}

/// The same for all axes, as a mean over directions.
double loss_at(double k, const StockSettings &settings)
{
  constexpr int DIRECTIONS = 16;
  double sum = 0;
  for (const double spacing : settings.spacings)
    for (int n = 0; n < DIRECTIONS; ++n)
      sum += loss_along_axis(k * spacing * (n + 0.5) / DIRECTIONS, settings.order) / DIRECTIONS;
  return std::min(sum, 1.0);
}

/// The far field's potential, in three dimensions.
double transform(Law law, double k, double g)
{
  const double b = k / (2 * g);
  if (law == Law::COULOMB) return 4 * PI * std::exp(-b * b) / square(k);
  return PI * SQRT_PI * std::pow(g, 3) / 3 *
         ((1 - 2 * b * b) * std::exp(-b * b) + 2 * SQRT_PI * std::pow(b, 3) * std::erfc(b));
}

/// The square of the near force, integrated beyond the cutoff (Kolafa and Perram).
double truncation(Law law, double cutoff, double g)
{
  const double x2 = square(g * cutoff);
  if (law == Law::COULOMB) return 4 * std::exp(-2 * x2) / cutoff;
  const double force = (((x2 + 3) * x2 + 6) * x2 + 6) * std::exp(-x2) / std::pow(cutoff, 7);
  return 4 * PI * std::pow(cutoff, 3) * square(force) / (4 * x2 + 11 / (1 + x2));
}

}  // namespace

double stock_error_of(const StockSettings &settings)
{
  // Wave numbers rise by a constant factor, to well past any that a useful g_ewald leaves.
  constexpr int WAVES = 128;
  const double cutoff = settings.cutoff;
  const double highest = std::max(80 / cutoff, 12 * settings.g_ewald.value_or(0));
  const double step = std::log(highest * cutoff / 0.1) / WAVES;
  std::array<double, WAVES> waves{};
  std::array<double, WAVES> weights{};
  for (int n = 0; n < WAVES; ++n) {
    const double k = waves[n] = highest * std::exp(-step * n);
    weights[n] = loss_at(k, settings) * std::pow(k, 5) * step / (2 * PI * PI);
  }
  const auto variance_at = [&](double g) {
    double sum = truncation(settings.law, cutoff, g);
    for (int n = 0; n < WAVES; ++n)
      sum += weights[n] * square(transform(settings.law, waves[n], g));
    return sum;
  };

  double variance = std::numeric_limits<double>::infinity();
  if (settings.g_ewald) variance = variance_at(*settings.g_ewald);
  for (int n = 5; n <= 60 && !settings.g_ewald; ++n)
    variance = std::min(variance, variance_at(0.1 * n / cutoff));
  const double of_pairs =
      square(settings.pair_precision) / std::pow(cutoff, 2 * power_of(settings.law) - 1);
  return std::sqrt(variance + of_pairs);
}

double coupling_of(double q2, double count, double volume)
{
  return q2 / std::sqrt(count * volume);
}

double first_g_ewald(double cutoff, double accuracy, double coupling)
{
  const double share = accuracy * std::sqrt(cutoff) / (2 * coupling);
  return (share < 1 ? std::sqrt(-std::log(share)) : 1.35 - 0.15 * std::log(accuracy)) / cutoff;
}

double first_points_of_pppm(double length, double g_ewald)
{
  return std::floor(length * std::max(g_ewald, 0.0)) + 2;
}

bool is_enough_for_pppm(double spacing, int order, double cutoff, double accuracy, double coupling)
{
  const StockSettings settings{Law::COULOMB, cutoff, {spacing, spacing, spacing}, order, {}};
  return spacing * first_g_ewald(cutoff, accuracy, coupling) <= 1 &&
         coupling * stock_error_of(settings) <= accuracy;
}

}  // namespace sog2d
