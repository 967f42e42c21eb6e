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
  const double areal = now.q2 / census.q2 * census.cell.area() / now.cell.area();
  const double volume = areal * std::max(1.0, (census.span() + cutoff) / (now.span() + cutoff));
  return Conditions{now, near_density * volume, shell_density * volume, areal_density * areal,
                    1,   dispersion_request}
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
