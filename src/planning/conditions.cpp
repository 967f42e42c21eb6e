#include "planning/conditions.h"

#include <algorithm>

#include "planning/tension.h"

namespace sog2d {

double Conditions::near_force(Law law, double cutoff) const
{
  if (law == Law::DISPERSION)
    return 5 * mean_q2() *
           std::pow(std::max(near_density / partner_q2(), std::pow(cutoff, -3)), 7.0 / 3);
  return std::sqrt(mean_q2() * std::max(near_density / cutoff, partner_q2() / std::pow(cutoff, 4)));
}

Conditions Conditions::changed_to(const Census &now, double cutoff) const
{
  // Charges that spread along an open axis may be as dense as before where most of them are.
  const auto squeeze = [&](int axis) {
    if (!now.cell.is_open(axis)) return census.span(axis) / now.span(axis);
    return std::max(1.0, (census.span(axis) + cutoff) / (now.span(axis) + cutoff));
  };
  const double areal = now.q2 / census.q2 * squeeze(0) * squeeze(1);
  const double volume = areal * squeeze(2);
  return Conditions{now,
                    near_density * volume,
                    shell_density * volume,
                    areal_density * areal,
                    1,
                    dispersion_request,
                    neighbors}
      .amplified(cutoff);
}

Conditions Conditions::amplified(double cutoff) const
{
  Conditions result = *this;
  result.amplification = dispersion_request > 0
                             ? tension_amplification(*this, cutoff, dispersion_request)
                             : census.walls.amplification(census.span(), cutoff);
  return result;
}

}  // namespace sog2d
