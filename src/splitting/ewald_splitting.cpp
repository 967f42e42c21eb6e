#include "splitting/ewald_splitting.h"

#include <algorithm>
#include <cmath>

#include "support/geometry.h"
#include "support/polynomials.h"
#include "support/refusal.h"

namespace sog2d {
namespace {

constexpr int NODES_FOR_ROUNDING = 13;

// Any less alpha times cutoff would bias a film's surface tension, whatever the accuracy.
constexpr double LEAST_REACH_OF_DISPERSION = 3.4;

std::vector<Gaussian> quadrature(double alpha, int nodes, double cutoff, Law law)
{
  const bool is_coulomb = law == Law::COULOMB;
  auto rule = gauss_legendre(nodes, 0.5, 1);
  std::reverse(rule.begin(), rule.end());
  std::vector<Gaussian> gaussians;
  double top = alpha;
  for (; top * (is_coulomb ? WIDEST_GAUSSIAN : WIDEST_OF_DISPERSION) * cutoff > 1; top /= 2)
    for (const auto &node : rule) {
      const double t = top * node.x;
      gaussians.push_back({(is_coulomb ? 2 / SQRT_PI : std::pow(t, 5)) * top * node.weight, 1 / t});
    }
  // One Gaussian with the value and the curvature of the rest of the integral.
  if (is_coulomb) gaussians.push_back({2 / SQRT_PI * top, std::sqrt(3.0) / top});
  return gaussians;
}

double near_force(double alpha, double r, Law law)
{
  const double x = square(alpha * r);
  if (law == Law::DISPERSION) return std::exp(-x) * (6 + x * (6 + x * (3 + x))) / std::pow(r, 7);
  return (std::erfc(alpha * r) / r + 2 * alpha / SQRT_PI * std::exp(-x)) / r;
}

/// The near field's force beyond the cutoff.
Residual truncation(double alpha, double cutoff, Law law)
{
  const auto force2 = [=](double r) { return square(near_force(alpha, r, law)); };
  static const auto rule = gauss_legendre(32, 0, 1);
  const double reach = std::hypot(cutoff, 3 / alpha) - cutoff;
  Residual residual{0, force2(cutoff)};
  for (const auto &node : rule) {
    const double r = cutoff + reach * node.x;
    residual.norm += reach * node.weight * 4 * PI * r * r * force2(r);
  }
  return residual;
}

/// The quadrature's error in the force. Relative to the bare force it falls by a fixed factor with
/// each node, and sets in at r = 2 / alpha, or 3 / alpha for dispersion.
Residual quadrature_error(double alpha, int nodes, Law law)
{
  if (law == Law::DISPERSION) {
    const double start = 3 / alpha;
    const double peak = square(40 * std::pow(13.5, -nodes) * 6 / std::pow(start, 7));
    return {4 * PI / 11 * std::pow(start, 3) * peak, peak};
  }
  const double relative2 = square(5 * std::pow(17.0, -nodes));
  return {PI * alpha * relative2, relative2 * square(square(alpha / 2))};
}

}  // namespace

Splitting ewald_splitting(double alpha, int nodes, double cutoff, Law law)
{
  const bool is_coulomb = law == Law::COULOMB;
  const Residual cut = truncation(alpha, cutoff, law);
  const Residual summed = quadrature_error(alpha, nodes, law);
  Splitting splitting;
  splitting.description = text(is_coulomb ? "Ewald, g_ewald = " : "Ewald, g_ewald_6 = ", alpha);
  splitting.cutoff = cutoff;
  splitting.gaussians = quadrature(alpha, nodes, cutoff, law);
  splitting.subtracted = quadrature(alpha, NODES_FOR_ROUNDING, cutoff, law);
  splitting.sheet_potential = is_coulomb ? -2 * SQRT_PI / alpha : over_plane(splitting.gaussians);
  splitting.residual = {cut.norm + summed.norm, cut.peak + summed.peak};
  splitting.ewald_alpha = alpha;
  splitting.law = law;
  return splitting;
}

SplittingSource ewald_source(double cutoff, double given_alpha, Law law)
{
  return [=](const ResidualPrice &price) {
    constexpr double QUADRATURE_SHARE = 0.02;
    const auto affordable = [&](double alpha) {
      return price.of(truncation(alpha, cutoff, law)) <= 1 - QUADRATURE_SHARE;
    };
    const bool is_coulomb = law == Law::COULOMB;
    const double least = (is_coulomb ? 1.5 : LEAST_REACH_OF_DISPERSION) / cutoff;
    const double alpha = given_alpha > 0
                             ? given_alpha
                             : bisect((is_coulomb ? 6.5 : 7) / cutoff, least, 12, affordable);
    int nodes = is_coulomb ? 3 : 6;
    while (nodes < NODES_FOR_ROUNDING &&
           price.of(quadrature_error(alpha, nodes, law)) > QUADRATURE_SHARE)
      ++nodes;
    return ewald_splitting(alpha, nodes, cutoff, law);
  };
}

}  // namespace sog2d
