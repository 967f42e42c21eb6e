#include "mesh/window.h"

#include <algorithm>
#include <cmath>

#include "support/geometry.h"

namespace sog2d {
namespace {

/// I_0(sqrt(x2)) - 1
double bessel_i0_minus_one(double x2)
{
  double sum = 0;
  double term = 1;
  for (int k = 1; term > 1e-17 * sum; ++k) {
    term *= x2 / (4.0 * k * k);
    sum += term;
  }
  return sum;
}

double unscaled_window(const WindowShape &shape, double distance)
{
  const double inside = 1 - square(2 * distance / shape.width);
  if (inside <= 0) return 0;
  switch (shape.kind) {
    case WindowKind::KAISER_BESSEL:
      return bessel_i0_minus_one(square(shape.beta) * inside);
    case WindowKind::EXPONENTIAL_OF_SEMICIRCLE:
      return std::expm1(shape.beta * std::sqrt(inside));
    case WindowKind::GAUSSIAN:
      return std::expm1(shape.beta * inside);
  }
  return 0;
}

double sum_over_mesh(const WindowShape &shape, double distance)
{
  const double first = distance - std::floor(distance + shape.width / 2.0);
  double sum = 0;
  for (int j = 0; j < shape.width; ++j) sum += unscaled_window(shape, first + j);
  return sum;
}

}  // namespace

const char *name_of(WindowKind kind)
{
  if (kind == WindowKind::KAISER_BESSEL) return "Kaiser-Bessel";
  return kind == WindowKind::GAUSSIAN ? "Gaussian" : "exponential of semicircle";
}

double exact_window(const WindowShape &shape, double distance)
{
  return unscaled_window(shape, distance) / sum_over_mesh(shape, distance);
}

Window::Window(const WindowShape &shape)
    : width_(shape.width),
      degree_(degree_for(shape.width)),
      coefficients_(std::size_t{WIDEST_WINDOW} * (degree_ + 1))
{
  // The interpolation nodes include both ends, so the pieces join up.
  std::vector<std::vector<long double>> values(width_);
  for (const long double node : chebyshev_extrema(degree_)) {
    const auto t = static_cast<double>(node);
    const double sum = sum_over_mesh(shape, distance(0, t));
    for (int j = 0; j < width_; ++j)
      values[j].push_back(unscaled_window(shape, distance(j, t)) / sum);
  }
  for (int j = 0; j < width_; ++j) {
    const std::vector<double> piece = to_monomials(chebyshev_interpolant(values[j]));
    for (int power = 0; power <= degree_; ++power)
      coefficients_[(degree_ - power) * WIDEST_WINDOW + j] = piece[power];
  }

  rounded_coefficients_.assign(coefficients_.begin(), coefficients_.end());
  find_deficit_series();
}

// The Taylor series of 1 - cos(wave x), integrated over the window term by term.
void Window::find_deficit_series()
{
  static const auto rule = gauss_legendre(16, -1, 1);
  deficit_series_.assign(12 + 2 * width_, 0);
  for (int j = 0; j < width_; ++j)
    for (const auto &node : rule) {
      const double x = distance(j, node.x);
      if (x <= 0) continue;  // the window is even
      double term = -node.weight * weight(j, node.x).value;
      for (std::size_t k = 1; k < deficit_series_.size(); ++k)
        deficit_series_[k] += term *= -x * x / static_cast<double>(2 * k * (2 * k - 1));
    }
}

Window::Weight Window::weight(int j, double t) const
{
  Weight weight{0, 0};
  for (int row = 0; row <= degree_; ++row) {
    weight.slope = weight.slope * t + 2 * weight.value;
    weight.value = weight.value * t + coefficients_[row * WIDEST_WINDOW + j];
  }
  return weight;
}

double Window::spectrum_deficit(double wave) const
{
  return horner(deficit_series_, wave * wave);
}

}  // namespace sog2d
