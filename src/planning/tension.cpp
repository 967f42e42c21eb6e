#include "planning/tension.h"

#include <algorithm>
#include <cmath>

namespace sog2d {
namespace {

// A liquid film a few cutoffs thick has this crowding, and keeps the bound up to about this force
// error, in units of C sqrt(density / cutoff^11).
constexpr double LIQUID_CROWDING = 6;
constexpr double LIQUID_ERROR = 0.05;

/// A site's tension from the tail goes as this, and the error of its own far field does not. A gas
/// has next to no tension, and is planned for as a film a hundred times thinner than a liquid.
double crowding(const Conditions &conditions, double cutoff)
{
  if (!(conditions.shell_density > 0)) return LIQUID_CROWDING / 100;
  const double thickness = conditions.areal_density / conditions.shell_density;
  const double neighbors = conditions.shell_density / conditions.partner_q2() * std::pow(cutoff, 3);
  return std::max(neighbors * cutoff / (thickness + cutoff), LIQUID_CROWDING / 100);
}

}  // namespace

double tension_amplification(const Conditions &conditions, double cutoff, double requested)
{
  const double density =
      std::max(conditions.shell_density, conditions.partner_q2() / std::pow(cutoff, 3));
  const double unit = std::sqrt(conditions.mean_q2() * density / std::pow(cutoff, 11));
  const double allowed =
      LIQUID_ERROR * std::min(1.0, crowding(conditions, cutoff) / LIQUID_CROWDING);
  return std::max(1.0, requested / (allowed * unit));
}

// A thick film has 3 pi density^2 C / (8 cutoff^2) on each face. Among a few sites, what a single
// configuration shows is noise and no bias.
double least_tension(const Conditions &conditions, double cutoff)
{
  const Census &census = conditions.census;
  const double of_film =
      3 * PI / 4 * crowding(conditions, cutoff) * census.q2 / std::pow(cutoff, 6);
  return (0.3 + 30 / census.count) * of_film;
}

}  // namespace sog2d
