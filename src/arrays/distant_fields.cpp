#include "arrays/distant_fields.h"

#include <algorithm>
#include <cmath>

namespace sog2d {

DistantFields::DistantFields(const Problem &problem)
    : problem_(problem),
      origin_(problem.walls.reflect() ? problem.walls.origin() : problem.extent[2].middle())
{
  if (problem.charged == 0) return;
  near_ = Region::everything();
  const Cell &cell = problem.cell;
  if (cell.is_cluster() || !cell.is_open(2)) return;

  double weight = 0;
  for (std::size_t i = 0; i < problem.charges.size(); ++i)
    multipoles_.add(problem.charges[i], problem.positions[i][2] - origin_),
        weight += std::abs(problem.charges[i]);
  multipoles_ = without_rounding(multipoles_, weight);

  // A wave k has a field of at most 2 pi weight / area, times exp(-k distance). The margin is for
  // the other waves, the images, and potentials.
  constexpr double MARGIN = 1e4;
  const double error = problem.accuracy / problem.rms_charge;
  const double slowest = 2 * PI / cell.longest_edge();
  const double area = cell.is_slab() ? cell.area() : square(cell.lx) / 4;
  const double distance =
      std::max(std::log(MARGIN * 2 * PI * weight / area / error), 15.0) / slowest;
  for (int axis = cell.periods(); axis < 3; ++axis)
    near_[axis] = {problem.extent[axis].low - distance, problem.extent[axis].high + distance};
}

Field DistantFields::of_wire_at(const Vec3 &point) const
{
  Field field;
  for (std::size_t i = 0; i < problem_.charges.size(); ++i) {
    if (problem_.charges[i] == 0) continue;
    const Vec3 d = minus(point, problem_.positions[i]);
    const double r2 = square(d[1]) + square(d[2]);
    field.add(problem_.charges[i] / problem_.cell.lx,
              {{0, 2 * d[1] / r2, 2 * d[2] / r2}, -std::log(r2)});
  }
  return field;
}

Field DistantFields::at(const Vec3 &point) const
{
  if (!problem_.cell.is_slab()) return problem_.charged > 0 ? of_wire_at(point) : Field();
  const Walls &walls = problem_.walls;
  const double z = point[2], per_area = 1 / problem_.cell.area();
  const double side = z > problem_.extent[2].middle() ? 1 : -1;
  Field field;
  field.add(2 * PI * side * per_area,
            {{0, 0, multipoles_.charge}, multipoles_.dipole - multipoles_.charge * (z - origin_)});
  if (walls.reflect()) field.add(per_area, walls.sheets_beyond({}).at(z, multipoles_));
  if (problem_.voltage != 0) field.add(problem_.voltage, walls.field_of_unit_voltage(z));
  return field;
}

}  // namespace sog2d
