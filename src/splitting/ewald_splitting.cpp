#include "splitting/ewald_splitting.h"

#include <algorithm>
#include <cmath>

#include "support/geometry.h"
#include "support/polynomials.h"
#include "support/refusal.h"

namespace sog2d {
namespace {

constexpr int NODES_FOR_ROUNDING = 13;

std::vector<Gaussian> quadrature(double alpha, int nodes, double cutoff)
{
  auto rule = gauss_legendre(nodes, 0.5, 1);
  std::reverse(rule.begin(), rule.end());
  std::vector<Gaussian> gaussians;
  double top = alpha;
  for (; top * WIDEST_GAUSSIAN * cutoff > 1; top /= 2)
    for (const auto &node : rule)
      gaussians.push_back({2 / SQRT_PI * top * node.weight, 1 / (top * node.x)});
  // One Gaussian with the value and the curvature of the rest of the integral.
  gaussians.push_back({2 / SQRT_PI * top, std::sqrt(3.0) / top});
  return gaussians;
}

/// The force of erfc(alpha r) / r beyond the cutoff.
Residual truncation(double alpha, double cutoff)
{
  const auto force2 = [alpha](double r) {
    return square((std::erfc(alpha * r) / r + 2 * alpha / SQRT_PI * std::exp(-square(alpha * r))) /
                  r);
  };
  static const auto rule = gauss_legendre(32, 0, 1);
  const double reach = std::hypot(cutoff, 3 / alpha) - cutoff;
  Residual residual{0, force2(cutoff)};
  for (const auto &node : rule) {
    const double r = cutoff + reach * node.x;
    residual.norm += reach * node.weight * 4 * PI * r * r * force2(r);
  }
  return residual;
}

/// The quadrature's error in the force. Relative to 1/r^2 it falls 17-fold with each node, and
/// sets in at r = 2 / alpha.
Residual quadrature_error(double alpha, int nodes)
{
  const double relative2 = square(5 * std::pow(17.0, -nodes));
  return {PI * alpha * relative2, relative2 * square(square(alpha / 2))};
}

}  // namespace

Splitting ewald_splitting(double alpha, int nodes, double cutoff)
{
  const Residual cut = truncation(alpha, cutoff);
  const Residual summed = quadrature_error(alpha, nodes);
  Splitting splitting;
  splitting.description = text("Ewald, g_ewald = ", alpha);
  splitting.cutoff = cutoff;
  splitting.gaussians = quadrature(alpha, nodes, cutoff);
  splitting.subtracted = quadrature(alpha, NODES_FOR_ROUNDING, cutoff);
  splitting.sheet_potential = -2 * SQRT_PI / alpha;
  splitting.residual = {cut.norm + summed.norm, cut.peak + summed.peak};
  splitting.ewald_alpha = alpha;
  return splitting;
}

SplittingSource ewald_source(double cutoff, double given_alpha)
{
  return [cutoff, given_alpha](const ResidualPrice &price) {
    constexpr double QUADRATURE_SHARE = 0.02;
    const auto affordable = [&](double alpha) {
      return price.of(truncation(alpha, cutoff)) <= 1 - QUADRATURE_SHARE;
    };
    const double alpha =
        given_alpha > 0 ? given_alpha : bisect(6.5 / cutoff, 1.5 / cutoff, 12, affordable);
    int nodes = 3;
    while (nodes < NODES_FOR_ROUNDING &&
           price.of(quadrature_error(alpha, nodes)) > QUADRATURE_SHARE)
      ++nodes;
    return ewald_splitting(alpha, nodes, cutoff);
  };
}

}  // namespace sog2d
