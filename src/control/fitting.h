#pragma once

// Makes a new plan: chooses a plan, measures it, and corrects the model until the two agree.

#include <memory>

#include "control/error_meter.h"
#include "planning/replanning.h"

namespace sog2d {

struct Fitted {
  std::unique_ptr<ActivePlan> active_plan;
  Measurement measured;
};

/// `old` is null if there is no plan whose splitting could be kept. Collective.
Fitted fit_plan(const Replan &replan, const ActivePlan *old, const ChargesOnMesh &placed,
                const Request &request, ErrorMeter &meter, const Decomposition &decomposition);

}  // namespace sog2d
