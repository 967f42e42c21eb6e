#pragma once

// An electrode atom's charge is a Gaussian, exp(-eta^2 r^2). These are its differences from a
// point.

#include <cmath>

#include "support/geometry.h"

namespace sog2d {

/// Beyond this over eta, a Gaussian charge is a point to rounding.
constexpr double GAUSSIAN_REACH = 5.8;

/// Two Gaussians act on each other as one with this eta does on a point.
inline double joint_eta(double a, double b)
{
  return a * b / std::sqrt(a * a + b * b);
}

/// What the potential of a unit charge has over 1/r.
inline double gaussian_excess(double eta, double r)
{
  return -std::erfc(eta * r) / r;
}

/// Minus the derivative of that, over r.
inline double gaussian_excess_force_over_r(double eta, double r)
{
  return (gaussian_excess(eta, r) - 2 * eta / SQRT_PI * std::exp(-square(eta * r))) / square(r);
}

struct GaussianCharge {
  Vec3 at{};
  double eta = 0;
  double hardness = 0;  ///< a further potential for each unit of its own charge

  [[nodiscard]] double own_potential() const { return std::sqrt(2 / PI) * eta + hardness; }
};

}  // namespace sog2d
