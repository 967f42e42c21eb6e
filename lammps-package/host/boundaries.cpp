#include "host/boundaries.h"

#include <cmath>
#include <initializer_list>
#include <tuple>

#include "domain.h"
#include "fix.h"
#include "force.h"
#include "modify.h"

namespace LAMMPS_NS::SOG2D {
namespace {

std::string tilt_problem(const LAMMPS &lmp, const std::string &remedy)
{
  return fmt::format("Kspace style {} supports a tilt only between two periodic axes; {}",
                     lmp.force->kspace_style, remedy);
}

}  // namespace

sog2d::Box box_of(const LAMMPS &lmp)
{
  const Domain &domain = *lmp.domain;
  sog2d::Box box;
  for (int axis = 0; axis < 3; ++axis) {
    box.vectors[axis][axis] = domain.prd[axis];
    box.periodic[axis] = domain.periodicity[axis] != 0, box.corner[axis] = domain.boxlo[axis];
  }
  if (domain.triclinic)
    box.vectors[1][0] = domain.xy, box.vectors[2][0] = domain.xz, box.vectors[2][1] = domain.yz;
  box.zero_radius = lmp.force->angstrom;
  return box;
}

sog2d::Region fixed_faces_of(const LAMMPS &lmp)
{
  constexpr int FIXED_FACE = 1;
  const Domain &domain = *lmp.domain;
  sog2d::Region faces = sog2d::Region::everything();
  for (int axis = 0; axis < 3; ++axis) {
    if (domain.boundary[axis][0] == FIXED_FACE) faces[axis].low = domain.boxlo[axis];
    if (domain.boundary[axis][1] == FIXED_FACE) faces[axis].high = domain.boxhi[axis];
  }
  return faces;
}

bool is_slab_open_in_z(const LAMMPS &lmp)
{
  return lmp.domain->xperiodic && lmp.domain->yperiodic && !lmp.domain->zperiodic;
}

std::string problem_with_tilt(const LAMMPS &lmp)
{
  const sog2d::Box box = box_of(lmp);
  std::string removal, condition = "in the system";
  for (int vector = 1; vector < 3; ++vector)
    for (int axis = 0; axis < vector; ++axis) {
      // What the rounding of a right angle leaves does no harm. An open vector changes no period,
      // only the division among the ranks.
      const double harmless = (box.periodic[vector] ? 1e-14 : 1e-6) * box.vectors[vector][vector];
      if ((box.periodic[vector] && box.periodic[axis]) ||
          std::abs(box.vectors[vector][axis]) <= harmless)
        continue;
      if (std::string of_fix = problem_with_shear(lmp); !of_fix.empty()) return of_fix;
      const char along = "xyz"[vector], towards = "xyz"[axis];
      if (box.periodic[vector])
        return tilt_problem(
            lmp,
            fmt::format("turn the system with displace_atoms so that its period lies along {1}, in "
                        "a box with no {0}{1} tilt",
                        towards, along));
      removal += fmt::format(" {}{} final 0", towards, along);
      if (!box.periodic[axis]) condition = "if the box is first widened to hold all atoms";
    }
  if (removal.empty()) return {};
  return tilt_problem(
      lmp, fmt::format("'change_box all{}' removes the others, and changes nothing {}", removal,
                       condition));
}

std::string problem_with_shear(const LAMMPS &lmp)
{
  const Domain &domain = *lmp.domain;
  const std::initializer_list<std::tuple<const char *, int, bool>> tilts{
      {"xy", Fix::BOX_CHANGE_XY, domain.xperiodic && domain.yperiodic},
      {"xz", Fix::BOX_CHANGE_XZ, domain.xperiodic && domain.zperiodic},
      {"yz", Fix::BOX_CHANGE_YZ, domain.yperiodic && domain.zperiodic}};
  for (const Fix *fix : lmp.modify->get_fix_list())
    for (const auto &[name, flag, is_served] : tilts)
      if ((fix->box_change & flag) && !is_served)
        return tilt_problem(
            lmp, fmt::format("take {} out of fix {}, and shear with moving walls", name, fix->id));
  return {};
}

}  // namespace LAMMPS_NS::SOG2D
