#pragma once

#include <algorithm>

namespace sog2d {

/// Two plans give energies that differ by the sum of all sites' errors, which can be far more than
/// the change that a host is looking for. So each plan's energy is shifted to meet that of the one
/// before, on the last sites that it evaluated.
struct EnergyShift {
  double energy = 0;
  double q2 = 0;  ///< the sum of squared charges when the two met

  /// It fades if the charges do, as the errors that it stands for would.
  [[nodiscard]] double at(double q2_now) const
  {
    return q2 > 0 ? energy * std::min(1.0, q2_now / q2) : 0;
  }
};

}  // namespace sog2d
