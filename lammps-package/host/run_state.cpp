#include "host/run_state.h"

#include <algorithm>
#include <cstring>
#include <initializer_list>

#include "fix.h"
#include "host/boundaries.h"
#include "host/compat.h"
#include "modify.h"
#include "neighbor.h"
#include "update.h"

namespace LAMMPS_NS::SOG2D {
namespace {

using Mode = sog2d::RunState::Mode;

bool is_last_command_writer(const LAMMPS &lmp)
{
  const char *command = current_command(*lmp.input);
  return command && (utils::strmatch(command, "^write_") || utils::strmatch(command, "_write$"));
}

}  // namespace

sog2d::RunState run_state_of(const LAMMPS &lmp)
{
  const Update &update = *lmp.update;
  sog2d::RunState state{Mode::IDLE, update.ntimestep, lmp.neighbor->ncalls, update.setupflag != 0};
  if (update.whichflag != 0)
    state.mode = update.whichflag == 1 ? Mode::DYNAMICS : Mode::MINIMISATION;
  state.has_substeps = std::strncmp(update.integrate_style, "respa", 5) == 0;
  state.are_moves_due =
      std::any_of(lmp.modify->fix, lmp.modify->fix + lmp.modify->nfix, [&](const Fix *fix) {
        return fix->force_reneighbor && fix->next_reneighbor == update.ntimestep;
      });
  state.bounds = fixed_faces_of(lmp);
  return state;
}

// In `run ... every`, the last of its commands stays the current one.
bool is_writing(const LAMMPS &lmp)
{
  return lmp.update->whichflag == 0 && is_last_command_writer(lmp);
}

bool may_run_without_set_up(const LAMMPS &lmp)
{
  return lmp.update->first_update && (lmp.update->whichflag == 0 || is_last_command_writer(lmp));
}

sog2d::Insertions insertions_of(Modify &modify)
{
  const auto has_any = [&](std::initializer_list<const char *> styles) {
    return std::any_of(styles.begin(), styles.end(),
                       [&](const char *style) { return !modify.get_fix_by_style(style).empty(); });
  };
  if (has_any({"^deposit", "^pour", "^append/atoms"})) return sog2d::Insertions::UNANNOUNCED;
  return has_any({"^gcmc", "^gemc", "^widom", "^charge/regulation"}) ? sog2d::Insertions::ANNOUNCED
                                                                     : sog2d::Insertions::NONE;
}

// Under rRESPA a step has several evaluations, so those of compute fep cannot be told apart.
bool needs_double_precision(const LAMMPS &lmp)
{
  const sog2d::RunState state = run_state_of(lmp);
  return state.mode != Mode::DYNAMICS || !lmp.modify->get_fix_by_style("^numdiff").empty() ||
         (state.has_substeps && !lmp.modify->get_compute_by_style("^fep").empty());
}

}  // namespace LAMMPS_NS::SOG2D
