#include "arrays/distant_fields.h"

#include <algorithm>
#include <cmath>

namespace sog2d {

DistantFields::DistantFields(const Problem &problem)
    : problem_(problem),
      origin_(problem.walls.reflect() ? problem.walls.origin() : problem.heights.middle())
{
  if (problem.charged == 0) return;
  double weight = 0;
  for (std::size_t i = 0; i < problem.charges.size(); ++i)
    multipoles_.add(problem.charges[i], problem.positions[i][2] - origin_),
        weight += std::abs(problem.charges[i]);
  multipoles_ = without_rounding(multipoles_, weight);

  // A wave k has a field of at most 2 pi weight / area, times exp(-k distance). The margin is for
  // the other waves, the images, and potentials.
  constexpr double MARGIN = 1e4;
  const Cell &cell = problem.cell;
  const double error = problem.accuracy / problem.rms_charge;
  const double slowest = 2 * PI / std::max(cell.edges()[0], cell.edges()[1]);
  const double distance =
      std::max(std::log(MARGIN * 2 * PI * weight / cell.area() / error), 15.0) / slowest;
  near_ = {problem.heights.low - distance, problem.heights.high + distance};
}

Field DistantFields::at(const Vec3 &point) const
{
  const Walls &walls = problem_.walls;
  const double z = point[2], per_area = 1 / problem_.cell.area();
  const double side = z > problem_.heights.middle() ? 1 : -1;
  Field field;
  field.add(2 * PI * side * per_area,
            {{0, 0, multipoles_.charge}, multipoles_.dipole - multipoles_.charge * (z - origin_)});
  if (walls.reflect()) field.add(per_area, walls.sheets_beyond({}).at(z, multipoles_));
  if (problem_.voltage != 0) field.add(problem_.voltage, walls.field_of_unit_voltage(z));
  return field;
}

}  // namespace sog2d
