#include "control/activity.h"

namespace sog2d {

void Activity::note_evaluation(const RunState &state)
{
  is_first_evaluation_ = has_new_charges_ = false;
  last_step_ = state.step, last_builds_ = state.list_builds;
}

bool Activity::is_at_start(const RunState &state) const
{
  return is_first_evaluation_ || (state.is_setting_up && state.step != last_step_);
}

ReviewContext Activity::context(const RunState &state, StepPhase phase) const
{
  ReviewContext now{phase};
  // Only Monte Carlo moves build new neighbour lists within a step of dynamics.
  now.is_trial = state.mode == RunState::Mode::DYNAMICS && !is_first_evaluation_ &&
                 state.step == last_step_ &&
                 (state.list_builds != last_builds_ || has_new_charges_);
  now.is_minimising = state.mode == RunState::Mode::MINIMISATION;
  now.bounds = state.bounds;
  return now;
}

}  // namespace sog2d
