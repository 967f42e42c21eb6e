#include "errors.h"

#include <algorithm>
#include <cmath>

#include "control/measured_error.h"
#include "mesh/strips.h"

namespace sog2d::studies {
namespace {

Solution solve(const Ions &ions, const Plan &plan)
{
  const Strips one_rank;
  return FarField(plan, ions.cell(), one_rank).solve({ions.cell()}, ions.sites);
}

}  // namespace

double relative_error(const std::vector<double> &found, const std::vector<double> &exact)
{
  double difference = 0;
  double scale = 0;
  for (std::size_t i = 0; i < exact.size(); ++i) {
    if (std::isnan(found[i])) return found[i];  // std::max would hide it
    difference = std::max(difference, std::abs(found[i] - exact[i]));
    scale = std::max(scale, std::abs(exact[i]));
  }
  return difference / scale;
}

std::vector<Field> whole_fields(const Ions &ions, const Plan &plan)
{
  return fields_at_probes(ions.charges(), ions.probes, solve(ions, plan),
                          NearTable(plan.splitting, plan.table_tolerance), Communicator());
}

Potentials potentials_of(const std::vector<Field> &fields)
{
  Potentials potentials(fields.size());
  for (std::size_t i = 0; i < fields.size(); ++i) potentials[i] = fields[i].potential;
  return potentials;
}

double far_field_error(const Ions &ions, const Plan &plan, const Potentials &exact)
{
  // The probes are the first sites.
  return relative_error(potentials_of(solve(ions, plan).fields), exact);
}

}  // namespace sog2d::studies
