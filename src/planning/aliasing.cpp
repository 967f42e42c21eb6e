#include "planning/aliasing.h"

#include <array>
#include <cmath>
#include <complex>
#include <tuple>

#include "support/geometry.h"
#include "support/memo.h"

namespace sog2d {
namespace {

constexpr int WAVES = 32;

double wave_at(int n)  // in radians per cell
{
  return PI * (n + 0.5) / WAVES;
}

/// For each wave, a pair of numbers that go with the error in its value and in its slope.
using PerWave = std::array<std::array<double, 2>, WAVES>;

/// The mean squared errors with which the fitted window interpolates each wave.
PerWave measure(const Window &window)
{
  using Complex = std::complex<double>;
  constexpr int PLACES = 12;
  static const auto rule = gauss_legendre(PLACES, -1, 1);
  std::array<std::array<Window::Weight, WIDEST_WINDOW>, PLACES> weights{};
  for (int p = 0; p < PLACES; ++p)
    for (int j = 0; j < window.width(); ++j) weights[p][j] = window.weight(j, rule[p].x);

  PerWave errors{};
  for (int n = 0; n < WAVES; ++n) {
    const double wave = wave_at(n);
    std::array<Complex, WIDEST_WINDOW> phases;
    for (int j = 0; j < window.width(); ++j)
      phases[j] = std::polar(1.0, wave * window.distance(j, 0));
    std::array<Complex, PLACES> values;
    std::array<Complex, PLACES> slopes;
    double spectrum = 0;
    for (int p = 0; p < PLACES; ++p) {
      for (int j = 0; j < window.width(); ++j) {
        values[p] += weights[p][j].value * phases[j];
        slopes[p] += weights[p][j].slope * phases[j];
      }
      const Complex shift = std::polar(1.0, -wave * rule[p].x / 2);
      values[p] *= shift, slopes[p] *= shift;
      spectrum += rule[p].weight / 2 * values[p].real();
    }
    for (int p = 0; p < PLACES; ++p) {
      errors[n][0] += rule[p].weight / 2 * std::norm(values[p] / spectrum - 1.0);
      errors[n][1] += rule[p].weight / 2 * std::norm(slopes[p] / spectrum - Complex(0, wave));
    }
  }
  return errors;
}

const PerWave &errors_of(const WindowShape &shape)
{
  static Memo<std::tuple<WindowKind, int, double>, PerWave> known;
  return known.at({shape.kind, shape.width, shape.beta}, [&] { return measure(Window(shape)); });
}

/// An error in value spoils all of the force when spreading, and the other two components when
/// gathering. An error in slope spoils the component along the axis.
PerWave importance(double spacing, const PowerSpectrum &spectrum)
{
  PerWave weights{};
  for (int n = 0; n < WAVES; ++n) {
    const double k = wave_at(n) / spacing;
    const double potential = spectrum.potential_in_plane(k) / (WAVES * spacing);
    const double force = spectrum.force_in_plane(k) / (WAVES * spacing);
    weights[n] = {2 * force - k * k * potential, potential / square(spacing)};
  }
  return weights;
}

double dot(const PerWave &a, const PerWave &b)
{
  double sum = 0;
  for (int n = 0; n < WAVES; ++n) sum += a[n][0] * b[n][0] + a[n][1] * b[n][1];
  return sum;
}

}  // namespace

double aliasing(const WindowShape &shape, double spacing, const PowerSpectrum &spectrum)
{
  return dot(errors_of(shape), importance(spacing, spectrum));
}

TunedWindow tune_window(WindowKind kind, int width, double spacing, const PowerSpectrum &spectrum)
{
  constexpr int TRIES = 14;
  const double least = kind == WindowKind::GAUSSIAN ? 0.9 : 1.8;  // beta over the width
  const PerWave weights = importance(spacing, spectrum);
  TunedWindow best{};
  for (int n = 0; n < TRIES; ++n) {
    const WindowShape shape{kind, width, (least + 0.1 * n) * width};
    const double error = dot(errors_of(shape), weights);
    if (n == 0 || error < best.aliasing) best = {shape, error};
  }
  return best;
}

}  // namespace sog2d
