#pragma once

#include <cmath>
#include <cstdint>

namespace sog2d {

/// The potential between two unit charges that a splitting stands for.
enum class Law : std::uint8_t {
  COULOMB,     ///< 1 / r
  DISPERSION,  ///< 1 / r^6, where a charge is the root of a coefficient
};

struct RadialValue {
  double value;
  double slope_over_r;
};

constexpr int power_of(Law law)
{
  return law == Law::COULOMB ? 1 : 6;
}

inline RadialValue bare(Law law, double r2)
{
  const double value = 1 / (law == Law::COULOMB ? std::sqrt(r2) : r2 * r2 * r2);
  return {value, -power_of(law) * value / r2};
}

}  // namespace sog2d
