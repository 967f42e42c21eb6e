#include "host/onlookers.h"

#include <algorithm>
#include <initializer_list>
#include <string_view>

#include "atom.h"
#include "fix.h"
#include "group.h"
#include "modify.h"
#include "output.h"
#include "support/collective.h"
#include "update.h"

namespace LAMMPS_NS::SOG2D {
namespace {

bool is_of_family(std::string_view style, std::initializer_list<std::string_view> beginnings)
{
  return std::any_of(beginnings.begin(), beginnings.end(), [&](std::string_view beginning) {
    return style.substr(0, beginning.size()) == beginning;
  });
}

}  // namespace

bool is_integrated(const LAMMPS &lmp, int groups)
{
  int moved = 0;
  for (const Fix *fix : lmp.modify->get_fix_list())
    if (fix->time_integrate) moved |= lmp.group->dynamic[fix->igroup] ? ~0 : fix->groupbit;
  const int *mask = lmp.atom->mask;
  return sog2d::on_any_rank(lmp.world, std::any_of(mask, mask + lmp.atom->nlocal, [&](int of_atom) {
                              return (of_atom & groups) && (of_atom & moved);
                            }));
}

bool may_read_forces(const LAMMPS &lmp)
{
  constexpr int DYNAMICS = 1;
  const Update &update = *lmp.update;
  if (update.whichflag != DYNAMICS || update.setupflag || update.ntimestep == lmp.output->next ||
      update.ntimestep == update.laststep)
    return true;
  for (int n = 0; n < lmp.modify->nfix; ++n) {
    const Fix &fix = *lmp.modify->fix[n];
    if (is_of_family(fix.style,
                     {"aveforce", "colvars", "external", "imd", "ipi", "mdi", "plumed", "python"}))
      return true;
    // Fixes that sample or print do so at the end of a step.
    const bool is_due = (lmp.modify->fmask[n] & FixConst::END_OF_STEP) &&
                        update.ntimestep % std::max(fix.nevery, 1) == 0;
    if (is_due && !is_of_family(fix.style, {"deform", "langevin", "momentum", "press/", "temp/"}))
      return true;
  }
  return false;
}

}  // namespace LAMMPS_NS::SOG2D
