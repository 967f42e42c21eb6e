#pragma once

// Quadrature and polynomial approximation on [-1, 1].

#include <vector>

namespace sog2d {

struct QuadratureNode {
  double x;
  double weight;
};

/// The Gauss-Legendre rule on [from, to], by rising x.
std::vector<QuadratureNode> gauss_legendre(int nodes, double from, double to);

/// Fills values[n] = T_n(x) for n < count.
template <typename Real>
void chebyshev_values(double x, int count, Real *values)
{
  double previous = x;  // T_{-1} = T_1
  double current = 1;
  for (int n = 0; n < count; ++n) {
    values[n] = current;
    const double next = 2 * x * current - previous;
    previous = current;
    current = next;
  }
}

/// Fills slopes[n] = T_n'(x) = n U_{n-1}(x) for n < count.
template <typename Real>
void chebyshev_slopes(double x, int count, Real *slopes)
{
  double previous = -1;  // U_{-2}
  double current = 0;
  for (int n = 0; n < count; ++n) {
    slopes[n] = n * current;
    const double next = 2 * x * current - previous;
    previous = current;
    current = next;
  }
}

/// The extrema of T_degree, which include both ends.
std::vector<long double> chebyshev_extrema(int degree);

/// The Chebyshev series of the polynomial that takes these values at chebyshev_extrema.
std::vector<long double> chebyshev_interpolant(const std::vector<long double> &values);

/// The coefficients of 1, x, x^2, ... of a Chebyshev series.
std::vector<double> to_monomials(const std::vector<long double> &series);

inline double horner(const std::vector<double> &monomials, double x)
{
  double sum = 0;
  for (auto c = monomials.rbegin(); c != monomials.rend(); ++c) sum = sum * x + *c;
  return sum;
}

/// The same from the even and the odd powers apart, which halves the chain of dependent steps.
inline double paired_horner(const std::vector<double> &monomials, double x)
{
  const double x2 = x * x;
  std::size_t n = monomials.size();
  double even = n % 2 == 1 ? monomials[--n] : 0, odd = 0;
  for (; n > 0; n -= 2) odd = odd * x2 + monomials[n - 1], even = even * x2 + monomials[n - 2];
  return even + x * odd;
}

/// The boundary between `good`, where `holds` is true, and `bad`, approached from the good side.
template <typename Predicate>
double bisect(double good, double bad, int steps, const Predicate &holds)
{
  for (int step = 0; step < steps; ++step) {
    const double middle = (good + bad) / 2;
    (holds(middle) ? good : bad) = middle;
  }
  return good;
}

}  // namespace sog2d
