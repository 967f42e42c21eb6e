#include "support/polynomials.h"

#include <cmath>
#include <cstddef>
#include <utility>

namespace sog2d {
namespace {

constexpr long double LONG_PI = 3.14159265358979323846264338327950288L;

/// The Legendre polynomial P_degree and its derivative at x.
std::pair<long double, long double> legendre(int degree, long double x)
{
  long double previous = 1;
  long double current = x;
  for (int n = 1; n < degree; ++n)
    previous = std::exchange(current, ((2 * n + 1) * x * current - n * previous) / (n + 1));
  return {current, degree * (x * current - previous) / (x * x - 1)};
}

}  // namespace

std::vector<QuadratureNode> gauss_legendre(int nodes, double from, double to)
{
  std::vector<QuadratureNode> rule;
  for (int i = 0; i < nodes; ++i) {
    long double x = -std::cos(LONG_PI * (i + 0.75L) / (nodes + 0.5L));
    for (int newton_step = 0; newton_step < 5; ++newton_step) {
      const auto [value, slope] = legendre(nodes, x);
      x -= value / slope;
    }
    const long double slope = legendre(nodes, x).second;
    rule.push_back({static_cast<double>(from + (to - from) * (x + 1) / 2),
                    static_cast<double>((to - from) / ((1 - x * x) * slope * slope))});
  }
  return rule;
}

std::vector<long double> chebyshev_extrema(int degree)
{
  std::vector<long double> extrema(degree + 1);
  for (int i = 0; i <= degree; ++i) extrema[i] = std::cos(LONG_PI * i / degree);
  return extrema;
}

std::vector<long double> chebyshev_interpolant(const std::vector<long double> &values)
{
  const int degree = static_cast<int>(values.size()) - 1;
  const std::vector<long double> extrema = chebyshev_extrema(degree);
  const auto end_weight = [degree](int i) { return i == 0 || i == degree ? 0.5L : 1.0L; };
  std::vector<long double> series(degree + 1);
  for (int i = 0; i <= degree; ++i) {
    const long double x = extrema[i];
    const long double sample = values[i] * end_weight(i) * 2 / degree;
    long double previous = x;
    long double current = 1;
    for (int n = 0; n <= degree; ++n) {
      series[n] += sample * current * end_weight(n);
      previous = std::exchange(current, 2 * x * current - previous);
    }
  }
  return series;
}

std::vector<double> to_monomials(const std::vector<long double> &series)
{
  const std::size_t size = series.size();
  std::vector<long double> sum(size);
  std::vector<long double> previous(size + 1);  // T_{-1} = x
  std::vector<long double> current(size + 1);   // T_0 = 1
  previous[1] = current[0] = 1;
  for (const long double coefficient : series) {
    for (std::size_t power = 0; power < size; ++power) sum[power] += coefficient * current[power];
    for (std::size_t power = 0; power <= size; ++power)
      previous[power] = (power > 0 ? 2 * current[power - 1] : 0) - previous[power];
    previous.swap(current);
  }
  return {sum.begin(), sum.end()};
}

}  // namespace sog2d
