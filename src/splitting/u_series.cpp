#include "splitting/u_series.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <optional>

#include "support/geometry.h"
#include "support/memo.h"
#include "support/polynomials.h"
#include "support/refusal.h"

namespace sog2d {
namespace {

using Complex = std::complex<double>;

constexpr double SQRT_2 = 1.41421356237309504880;

/// Stirling's series, after the recurrence has moved z far enough from the origin.
Complex gamma(Complex z)
{
  Complex divisor = 1;
  for (; std::abs(z) < 20; z += 1) divisor *= z;
  const Complex u = 1.0 / (z * z);
  const Complex tail =
      (1. / 12 - u * (1. / 360 - u * (1. / 1260 - u * (1. / 1680 - u / 1188.)))) / z;
  return std::sqrt(2 * PI) * std::exp((z - 0.5) * std::log(z) - z + tail) / divisor;
}

struct Value {
  double value;
  double slope;
};

/// F(r) - 1/r for sigma = 1 and omega = 1. Subtracting the two would leave only rounding for small
/// b. By Poisson's formula the series over all integers l differs from 1/r by a ripple that is
/// periodic in log r, and F is that series without its terms l < 0.
class Excess {
 public:
  explicit Excess(double b) : b_(b), frequency_(2 * PI / std::log(b))
  {
    for (int m = 1; m == 1 || (m - 1) * frequency_ * PI / 4 < 37; ++m)
      harmonics_.push_back(2 / SQRT_PI * gamma({0.5, m * frequency_ / 2}));
  }

  [[nodiscard]] double first_weight() const { return 2 / SQRT_PI * std::log(b_) / SQRT_2; }

  /// The amplitude of the ripple in the force, relative to 1/r^2.
  [[nodiscard]] double force_ripple() const
  {
    return std::abs(harmonics_[0]) * std::hypot(1, frequency_);
  }

  [[nodiscard]] Value at(double r, double omega = 1) const
  {
    const double first = (omega - 1) * first_weight() * std::exp(-r * r / 2);
    Value sum{first, -r * first};
    const Complex turn = std::polar(1.0, -frequency_ * std::log(r / SQRT_2));
    Complex phase = 1;
    double frequency = 0;
    for (const Complex &harmonic : harmonics_) {
      phase *= turn;
      frequency += frequency_;
      const Complex term = harmonic * phase;
      sum.value += term.real() / r;
      sum.slope += (frequency * term.imag() - term.real()) / (r * r);
    }
    for (double narrowing = b_; square(r * narrowing) < 160; narrowing *= b_) {
      const double term = first_weight() * narrowing * std::exp(-square(r * narrowing) / 2);
      sum.value -= term;
      sum.slope += r * square(narrowing) * term;
    }
    return sum;
  }

  /// Zero where one omega cancels both the value and the slope.
  [[nodiscard]] double mismatch(double r) const
  {
    const Value excess = at(r);
    return excess.slope + r * excess.value;
  }

  [[nodiscard]] USeries series_at(double r0) const
  {
    return {b_, r0, 1 - at(r0).value * std::exp(r0 * r0 / 2) / first_weight()};
  }

  [[nodiscard]] double step(double r) const { return r * std::log(b_) / 16; }

 private:
  double b_;
  double frequency_;
  std::vector<Complex> harmonics_;
};

/// The roots of the mismatch around a sample `middle` where its size has a local minimum: none,
/// two close ones, or a double one, which makes the series C2. Gives the first.
std::optional<double> grazing_root(const Excess &excess, double left, double middle, double right)
{
  const double side = excess.mismatch(middle);
  const double nudge = 1e-5 * (right - left);
  const double closest = bisect(left, right, 30, [&](double r) {
    return (excess.mismatch(r + nudge) - excess.mismatch(r - nudge)) * side < 0;
  });
  const double gap = excess.mismatch(closest) * std::copysign(1, side);
  const double rounding = 1e-6 * excess.force_ripple() / square(closest) + 1e-17;
  if (gap > rounding) return std::nullopt;
  if (gap > -rounding) return closest;
  return bisect(left, closest, 50, [&](double r) { return excess.mismatch(r) * side > 0; });
}

std::vector<USeries> roots_below(const Excess &excess, double largest_r0)
{
  std::vector<USeries> roots;
  double left = 1;
  double middle = left + excess.step(left);
  double at_left = excess.mismatch(left);
  double at_middle = excess.mismatch(middle);
  while (left < largest_r0) {
    const double right = middle + excess.step(middle);
    const double at_right = excess.mismatch(right);
    std::optional<double> root;
    if (at_middle * at_right <= 0)
      root =
          bisect(middle, right, 50, [&](double r) { return excess.mismatch(r) * at_middle > 0; });
    else if (at_left * at_middle > 0 &&
             std::abs(at_middle) < std::min(std::abs(at_left), std::abs(at_right)))
      root = grazing_root(excess, left, middle, right);
    if (root && *root < largest_r0) roots.push_back(excess.series_at(*root));
    left = middle, at_left = at_middle;
    middle = right, at_middle = at_right;
  }
  return roots;
}

/// For a cutoff of 1.
Residual residual_of(const Excess &excess, const USeries &series)
{
  // Past two cutoffs only the ripple is left, and its mean square can be integrated by hand.
  Residual sum;
  double r = series.r0;
  while (r < 2 * series.r0) {
    const double step = excess.step(r);
    const double force2 = square(excess.at(r + step / 2, series.omega).slope);
    sum.norm += 4 * PI * square(r + step / 2) * force2 * step;
    sum.peak = std::max(sum.peak, force2);
    r += step;
  }
  sum.norm += 2 * PI * square(excess.force_ripple()) / r;
  return sum.scaled_by(1 / series.r0, Law::COULOMB);
}

// Beyond this r0, the narrowest Gaussian is below rounding at the cutoff.
constexpr double LARGEST_R0 = 8.8;

// The ripple falls as exp(-decay), with decay = pi^2 / (2 log b). The bases that are tried are
// steps in that.
double base_at(int step)
{
  constexpr double DECAY_STEP = 0.125;
  return std::exp(PI * PI / (2 * DECAY_STEP * step));
}

double force_ripple_at(int step)
{
  static Memo<int, double> known;
  return known.at(step, [=] { return Excess(base_at(step)).force_ripple(); });
}

const std::vector<USeries> &series_at(int step)
{
  static Memo<int, std::vector<USeries>> known;
  return known.at(step, [=] { return solve_u_series(base_at(step)); });
}

const Residual &residual_at(int step, const USeries &series)
{
  static Memo<std::pair<int, double>, Residual> known;
  return known.at({step, series.r0}, [&] { return residual_of(Excess(series.b), series); });
}

}  // namespace

std::vector<USeries> solve_u_series(double b)
{
  return roots_below(Excess(b), LARGEST_R0);
}

Splitting u_series_splitting(const USeries &series, double cutoff)
{
  const double b = series.b;
  const double first_width = SQRT_2 * cutoff / series.r0;
  const double weight_times_width = 2 / SQRT_PI * std::log(b);

  Splitting splitting;
  splitting.description = text("u-series, b = ", b, ", r0 = ", series.r0);
  splitting.cutoff = cutoff;
  double width = first_width;
  for (int l = 1; width < WIDEST_GAUSSIAN * cutoff; ++l) {
    splitting.gaussians.push_back({weight_times_width / width, width});
    width = first_width * std::pow(b, l);
  }
  // One Gaussian with the value and the curvature of all the rest.
  const double rest = 1 / (1 - 1 / b);
  splitting.gaussians.push_back(
      {weight_times_width / width * rest, width * std::sqrt(rest * (1 - 1 / (b * b * b)))});
  splitting.gaussians.front().weight *= series.omega;
  splitting.subtracted = splitting.gaussians;
  // Minus the integral over the plane of the near field: the terms l < 0, and omega's share.
  splitting.sheet_potential =
      -PI * weight_times_width * first_width * (1 / (b - 1) - (series.omega - 1));
  splitting.residual = residual_of(Excess(b), series).scaled_by(cutoff, Law::COULOMB);
  return splitting;
}

SplittingSource u_series_source(double cutoff)
{
  return [cutoff](const ResidualPrice &price) {
    // Once the ripple is affordable, the smallest r0 gives the widest Gaussians and so the coarsest
    // mesh.
    constexpr int FIRST_STEP = 56;   // b = 2.02
    constexpr int LAST_STEP = 336;   // b = 1.125, where the ripple is below rounding
    constexpr int STEPS_TRIED = 20;  // after the first affordable one
    std::optional<USeries> best;
    for (int step = FIRST_STEP, last = LAST_STEP; step <= last; ++step) {
      if (price.per_norm * PI * square(force_ripple_at(step)) / cutoff > 1) continue;
      for (const USeries &series : series_at(step)) {
        if (best && series.r0 >= best->r0) break;
        if (price.of(residual_at(step, series).scaled_by(cutoff, Law::COULOMB)) > 1) continue;
        if (!best) last = std::min(step + STEPS_TRIED, LAST_STEP);
        best = series;
      }
    }
    return u_series_splitting(best ? *best : series_at(LAST_STEP).back(), cutoff);
  };
}

}  // namespace sog2d
