#include "host/activity.h"

#include <algorithm>

#include "domain.h"
#include "host/compat.h"
#include "modify.h"
#include "neighbor.h"
#include "update.h"

namespace LAMMPS_NS::SOG2D {

void Activity::note_evaluation()
{
  is_first_evaluation_ = has_new_charges_ = false;
  last_step_ = update->ntimestep;
  last_builds_ = neighbor->ncalls;
}

bool Activity::is_at_start() const
{
  return is_first_evaluation_ || (update->setupflag && update->ntimestep != last_step_);
}

bool Activity::is_running() const
{
  return update->whichflag != 0;
}

bool Activity::is_dynamics() const
{
  return update->whichflag == 1;
}

// In `run ... every`, the last of its commands stays the current one.
bool Activity::is_writing() const
{
  const char *command = current_command(*input);
  return command && !is_running() &&
         (utils::strmatch(command, "^write_") || utils::strmatch(command, "_write$"));
}

bool Activity::may_insert_atoms() const
{
  return has_any_fix({"^gcmc", "^gemc", "^widom", "^charge/regulation"}) ||
         may_insert_unannounced();
}

bool Activity::may_insert_unannounced() const
{
  return has_any_fix({"^deposit", "^pour", "^append/atoms"});
}

bool Activity::has_any_fix(std::initializer_list<const char *> styles) const
{
  return std::any_of(styles.begin(), styles.end(), [this](const char *style) {
    return !modify->get_fix_by_style(style).empty();
  });
}

sog2d::Situation Activity::situation(sog2d::Moment moment) const
{
  constexpr int FIXED_FACE = 1;
  sog2d::Situation now{moment};
  // Only Monte Carlo moves build new neighbour lists within a step of dynamics.
  now.is_trial = is_dynamics() && !is_first_evaluation_ && update->ntimestep == last_step_ &&
                 (neighbor->ncalls != last_builds_ || has_new_charges_);
  now.is_minimising = is_running() && !is_dynamics();
  if (domain->boundary[2][0] == FIXED_FACE) now.bounds.low = domain->boxlo[2];
  if (domain->boundary[2][1] == FIXED_FACE) now.bounds.high = domain->boxhi[2];
  return now;
}

}  // namespace LAMMPS_NS::SOG2D
