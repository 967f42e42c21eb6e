#include "splitting/fitted_series.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "splitting/u_series.h"
#include "support/geometry.h"
#include "support/least_squares.h"
#include "support/memo.h"
#include "support/polynomials.h"
#include "support/refusal.h"

namespace sog2d {
namespace {

constexpr std::size_t FITTED = 7;

/// A far field before the fit, for a cutoff of 1. The counts and factors in the two drafts come
/// from a search for the coarsest mesh; its optimum is flat.
struct Draft {
  double base;  ///< of the series, small enough for its ripple to be a minor part of the residual
  std::vector<Gaussian> gaussians;  ///< those to be fitted, with no weight yet, and then the series
  double sheet_potential;
};

// The fitted Gaussians are a third of the series' step apart, and the fifth takes the place of the
// series' first.
Draft coulomb_draft(double band)
{
  const double b = std::exp(PI * PI / (2 * (5.3 + 0.75 * band)));
  const Splitting series = u_series_splitting({b, std::sqrt(2 * band) / 1.85, 1}, 1);
  const Gaussian &first = series.gaussians[0];
  Draft draft{b, {}, series.sheet_potential - first.over_plane()};
  for (std::size_t j = 0; j < FITTED; ++j)
    draft.gaussians.push_back({0, first.width * std::pow(b, (static_cast<double>(j) - 4) / 3)});
  draft.gaussians.insert(draft.gaussians.end(), series.gaussians.begin() + 1,
                         series.gaussians.end());
  return draft;
}

// Here they are a fifth of a step apart, and all narrower than the series.
Draft dispersion_draft(double band)
{
  const double b = std::exp(PI * PI / (2 * (6 + 0.75 * band)));
  std::vector<Gaussian> gaussians;
  for (std::size_t j = 0; j < FITTED; ++j)
    gaussians.push_back({0, 1.347 / std::sqrt(band) * std::pow(b, static_cast<double>(j) / 5)});
  for (int l = 0; gaussians.back().width < WIDEST_OF_DISPERSION; ++l) {
    const double width = 1.983 / std::sqrt(band) * std::pow(b, l);
    gaussians.push_back({std::log(b) / std::pow(width, 6), width});
  }
  return {b, gaussians, over_plane(gaussians)};
}

/// The share of a wave's squared force that a mesh gets wrong, if its last wave is `band` and its
/// window suits that accuracy.
double share_lost(double wave, double band)
{
  return std::exp((2.5 * band + 13) * std::min(wave / band - 1, 0.0));
}

/// The errors of a far field, with the cutoff as the unit of length, as one vector: the force
/// beyond the cutoff, the waves that a mesh loses, and for dispersion the bias of the surface
/// tension of several films. The squares of the first two sum to their integrals.
class Errors {
 public:
  Errors(Law law, double band, double base) : law_(law), band_(band), log_step_(std::log(base) / 12)
  {
  }

  /// What these Gaussians add to the errors, or if they are the whole far field, all errors.
  [[nodiscard]] std::vector<double> of(Span<const Gaussian> gaussians, bool is_whole = false) const
  {
    std::vector<double> slopes, errors;
    for (std::size_t i = 0; i < radii(); ++i) {
      slopes.push_back(slope(gaussians, i) - (is_whole ? bare_slope(i) : 0));
      errors.push_back(root_volume(i) * slopes.back());
    }
    constexpr int FILMS = 12;
    constexpr double BIAS_WEIGHT = 100;
    for (int n = 0; n < FILMS && law_ == Law::DISPERSION; ++n)
      errors.push_back(BIAS_WEIGHT * tension_bias(slopes, std::exp2(n / 3.0)));
    constexpr double WAVE_STEP = 0.25;
    for (int i = 1; i * WAVE_STEP < 3 * band_; ++i) {
      const double k = i * WAVE_STEP;
      errors.push_back(std::sqrt(share_lost(k, band_) * WAVE_STEP / 2) / PI * k * k *
                       fourier_transform(gaussians, k));
    }
    return errors;
  }

  [[nodiscard]] Residual residual(Span<const Gaussian> gaussians) const
  {
    Residual sum;
    for (std::size_t i = 0; i < radii(); ++i) {
      const double error = slope(gaussians, i) - bare_slope(i);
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

  [[nodiscard]] double bare_slope(std::size_t i) const
  {
    return radius(i) * bare(law_, square(radius(i))).slope_over_r;
  }

  /// Kirkwood and Buff's integral for a uniform film, over that of the law itself.
  [[nodiscard]] double tension_bias(const std::vector<double> &slopes, double thickness) const
  {
    double of_error = 0, of_law = 0;
    for (std::size_t i = 0; i < slopes.size(); ++i) {
      const double r = radius(i), inside2 = square(std::min(r, thickness));
      const double weight = r * inside2 * (2 * r * r - inside2);
      of_error += weight * slopes[i], of_law += weight * bare_slope(i);
    }
    return of_error / of_law;
  }

  [[nodiscard]] double root_volume(std::size_t i) const
  {
    return std::sqrt(4 * PI * std::pow(radius(i), 3) * log_step_);
  }

  Law law_;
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

std::vector<Gaussian> fit(std::vector<Gaussian> gaussians, Law law, const Errors &errors)
{
  const std::vector<Gaussian> blank(gaussians.begin(), gaussians.begin() + FITTED);
  join_at_cutoff(gaussians, 1, -power_of(law));

  // Each of the other weights is free, if the two widest make up for it at the cutoff.
  std::vector<std::vector<double>> effects;
  for (std::size_t j = 0; j < FITTED - 2; ++j) {
    std::vector<Gaussian> change = blank;
    change[j].weight = 1;
    join_at_cutoff(change, 0, 0);
    effects.push_back(errors.of(change));
  }
  const std::vector<double> weights = shortest_combination(effects, errors.of(gaussians, true));
  for (std::size_t j = 0; j < weights.size(); ++j) gaussians[j].weight = weights[j];
  join_at_cutoff(gaussians, 1, -power_of(law));
  return gaussians;
}

Splitting for_unit_cutoff(double band, Law law)
{
  const Draft draft = law == Law::COULOMB ? coulomb_draft(band) : dispersion_draft(band);
  const Errors errors(law, band, draft.base);
  Splitting splitting;
  splitting.description = text("fitted u-series, b = ", draft.base, ", band ", band);
  splitting.law = law;
  splitting.gaussians = fit(draft.gaussians, law, errors);
  splitting.cancelling = FITTED;
  splitting.residual = errors.residual(splitting.gaussians);
  splitting.sheet_potential =
      draft.sheet_potential + over_plane(Span<const Gaussian>(splitting.gaussians).first(FITTED));
  return splitting;
}

Splitting scaled_to(Splitting splitting, double cutoff)
{
  const double unit = std::pow(cutoff, -power_of(splitting.law));
  splitting.cutoff = cutoff;
  splitting.residual = splitting.residual.scaled_by(cutoff, splitting.law);
  splitting.sheet_potential *= unit * square(cutoff);
  for (Gaussian &gaussian : splitting.gaussians) gaussian.weight *= unit, gaussian.width *= cutoff;
  splitting.subtracted = splitting.gaussians;
  return splitting;
}

}  // namespace

Splitting fitted_splitting(double band, double cutoff, Law law)
{
  return scaled_to(for_unit_cutoff(band, law), cutoff);
}

SplittingSource fitted_source(double cutoff, Law law)
{
  return [=](const ResidualPrice &price) {
    static Memo<std::pair<Law, double>, Splitting> known;  // a bisection meets the same few bands
    const auto of_band = [&](double band) -> const Splitting & {
      return known.at({law, band}, [&] { return for_unit_cutoff(band, law); });
    };
    const auto affordable = [&](double band) {
      return price.of(of_band(band).residual.scaled_by(cutoff, law)) <= 1;
    };
    const Interval bands = law == Law::COULOMB ? Interval{6, 22} : Interval{13, 24};
    return scaled_to(of_band(bisect(bands.high, bands.low, 7, affordable)), cutoff);
  };
}

}  // namespace sog2d
