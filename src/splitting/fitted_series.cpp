#include "splitting/fitted_series.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "splitting/u_series.h"
#include "support/geometry.h"
#include "support/least_squares.h"
#include "support/polynomials.h"
#include "support/refusal.h"

namespace sog2d {
namespace {

// The fitted Gaussians are a third of the series' step apart, and the series starts at the fifth.
// These counts and the factors below come from a search for the coarsest mesh; its optimum is flat.
constexpr std::size_t FITTED = 7;
constexpr std::size_t SERIES_START = 4;
constexpr double PER_STEP = 3;

/// Small enough for the series' ripple to be a minor part of the residual.
double base_for(double band)
{
  return std::exp(PI * PI / (2 * (5.3 + 0.75 * band)));
}

double series_width_for(double band)
{
  return 1.85 / std::sqrt(band);
}

/// The share of a wave's squared force that a mesh gets wrong, if its last wave is `band` and its
/// window suits that accuracy.
double share_lost(double wave, double band)
{
  return std::exp((2.5 * band + 13) * std::min(wave / band - 1, 0.0));
}

/// The errors of a far field, with the cutoff as the unit of length, as one vector: the force
/// beyond the cutoff, and then the waves that a mesh loses. Its squares sum to their integrals.
class Errors {
 public:
  explicit Errors(double band) : band_(band), log_step_(std::log(base_for(band)) / 12) {}

  /// What these Gaussians add to the errors.
  [[nodiscard]] std::vector<double> of(Span<const Gaussian> gaussians) const
  {
    std::vector<double> errors;
    for (std::size_t i = 0; i < radii(); ++i)
      errors.push_back(root_volume(i) * slope(gaussians, i));
    constexpr double WAVE_STEP = 0.25;
    for (int i = 1; i * WAVE_STEP < 3 * band_; ++i) {
      const double k = i * WAVE_STEP;
      errors.push_back(std::sqrt(share_lost(k, band_) * WAVE_STEP / 2) / PI * k * k *
                       fourier_transform(gaussians, k));
    }
    return errors;
  }

  /// Of a whole far field, which is to be 1/r beyond the cutoff.
  [[nodiscard]] std::vector<double> against_coulomb(Span<const Gaussian> gaussians) const
  {
    std::vector<double> errors = of(gaussians);
    for (std::size_t i = 0; i < radii(); ++i) errors[i] += root_volume(i) / square(radius(i));
    return errors;
  }

  [[nodiscard]] Residual residual(Span<const Gaussian> gaussians) const
  {
    Residual sum;
    for (std::size_t i = 0; i < radii(); ++i) {
      const double error = slope(gaussians, i) + 1 / square(radius(i));
      sum.norm += square(root_volume(i) * error);
      sum.peak = std::max(sum.peak, square(error));
    }
    return sum;
  }

 private:
  [[nodiscard]] std::size_t radii() const
  {
    constexpr double FARTHEST = 20;  // only a twentieth of the ripple lies beyond
    return static_cast<std::size_t>(std::log(FARTHEST) / log_step_);
  }

  [[nodiscard]] double radius(std::size_t i) const
  {
    return std::exp((static_cast<double>(i) + 0.5) * log_step_);
  }

  [[nodiscard]] double slope(Span<const Gaussian> gaussians, std::size_t i) const
  {
    return radius(i) * sum_gaussians(gaussians, square(radius(i))).slope_over_r;
  }

  [[nodiscard]] double root_volume(std::size_t i) const
  {
    return std::sqrt(4 * PI * std::pow(radius(i), 3) * log_step_);
  }

  double band_;
  double log_step_;
};

/// Changes the weights of the two widest fitted Gaussians, so that the sum of all has this value
/// and slope at r = 1.
void join_at_cutoff(std::vector<Gaussian> &gaussians, double value, double slope)
{
  const RadialValue now = sum_gaussians(gaussians, 1);
  const auto correct = [&](Gaussian &one, const Gaussian &other) {
    const double own_rate = -2 / square(one.width);
    const double other_rate = -2 / square(other.width);
    one.weight += (slope - now.slope_over_r - other_rate * (value - now.value)) /
                  (own_rate - other_rate) * std::exp(1 / square(one.width));
  };
  correct(gaussians[FITTED - 1], gaussians[FITTED - 2]);
  correct(gaussians[FITTED - 2], gaussians[FITTED - 1]);
}

/// The far field for a cutoff of 1.
std::vector<Gaussian> fit(const Splitting &series, double band, const Errors &errors)
{
  std::vector<Gaussian> blank;
  for (std::size_t j = 0; j < FITTED; ++j) {
    const double steps = (static_cast<double>(j) - SERIES_START) / PER_STEP;
    blank.push_back({0, series.gaussians[0].width * std::pow(base_for(band), steps)});
  }
  std::vector<Gaussian> gaussians = blank;
  gaussians.insert(gaussians.end(), series.gaussians.begin() + 1, series.gaussians.end());
  join_at_cutoff(gaussians, 1, -1);

  // Each of the other weights is free, if the two widest make up for it at the cutoff.
  std::vector<std::vector<double>> effects;
  for (std::size_t j = 0; j < FITTED - 2; ++j) {
    std::vector<Gaussian> change = blank;
    change[j].weight = 1;
    join_at_cutoff(change, 0, 0);
    effects.push_back(errors.of(change));
  }
  const std::vector<double> weights =
      shortest_combination(effects, errors.against_coulomb(gaussians));
  for (std::size_t j = 0; j < weights.size(); ++j) gaussians[j].weight = weights[j];
  join_at_cutoff(gaussians, 1, -1);
  return gaussians;
}

}  // namespace

Splitting fitted_splitting(double band, double cutoff)
{
  const double b = base_for(band);
  const Splitting series = u_series_splitting({b, std::sqrt(2.0) / series_width_for(band), 1}, 1);
  const Errors errors(band);

  Splitting splitting;
  splitting.description = text("fitted u-series, b = ", b, ", band ", band);
  splitting.cutoff = cutoff;
  splitting.gaussians = fit(series, band, errors);
  splitting.cancelling = FITTED;
  const Residual residual = errors.residual(splitting.gaussians);
  splitting.residual = {residual.norm / cutoff, residual.peak / square(square(cutoff))};

  // The fitted Gaussians stand in for the first of the series.
  double sheet_potential = series.sheet_potential - series.gaussians[0].over_plane();
  for (std::size_t j = 0; j < FITTED; ++j) sheet_potential += splitting.gaussians[j].over_plane();
  splitting.sheet_potential = sheet_potential * cutoff;

  for (Gaussian &gaussian : splitting.gaussians)
    gaussian.weight /= cutoff, gaussian.width *= cutoff;
  splitting.subtracted = splitting.gaussians;
  return splitting;
}

SplittingSource fitted_source(double cutoff)
{
  return [cutoff](const ResidualPrice &price) {
    constexpr double NARROWEST_BAND = 6;
    constexpr double WIDEST_BAND = 22;
    const auto affordable = [&](double band) {
      return price.of(fitted_splitting(band, cutoff).residual) <= 1;
    };
    return fitted_splitting(bisect(WIDEST_BAND, NARROWEST_BAND, 7, affordable), cutoff);
  };
}

}  // namespace sog2d
