#include "planning/reserve.h"

#include <algorithm>
#include <cmath>

namespace sog2d {
namespace {

constexpr double FAINT = 1.0 / 12;  // in unit charges; not round, so rounding never decides

}  // namespace

bool are_faint(const Conditions &conditions, const Request &request)
{
  return conditions.partner_q2() < square(FAINT * request.unit_charge);
}

std::optional<Conditions> with_reserve(Conditions conditions, Reserve reserve,
                                       const Request &request)
{
  if (reserve == Reserve::NONE) return std::nullopt;
  // A splitting takes about half of the error, so one made for five unit charges in a cube of 10
  // angstroms can still serve water. Ample room is for divalent ions at the density of a melt.
  // Faint charges alone are the walls of a pore to be filled, and their mesh costs little anyway.
  const bool is_ample = reserve == Reserve::AMPLE || are_faint(conditions, request);
  const double q2 = (is_ample ? 4 : 1) * square(request.unit_charge);
  const double density =
      is_ample ? 50 * q2 / std::pow(request.cutoff, 3)
               : 5 * q2 / std::pow(std::max(request.cutoff, 10 * request.unit_length), 3);
  if (conditions.mean_q2() * conditions.shell_density >= q2 * density) return std::nullopt;
  Census &census = conditions.census;
  const double partner_q2 = std::max(conditions.partner_q2(), q2);
  census.q2 = std::max(census.q2, q2 * census.count);
  census.q4 = partner_q2 * census.q2;
  conditions.shell_density = std::max(conditions.shell_density, density);
  return conditions;
}

Reserve reserve_within(const Conditions &conditions, const Request &request)
{
  for (const Reserve reserve : {Reserve::AMPLE, Reserve::LIQUID})
    if (!with_reserve(conditions, reserve, request)) return reserve;
  return Reserve::NONE;
}

}  // namespace sog2d
