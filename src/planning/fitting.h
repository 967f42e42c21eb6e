#pragma once

// Carries out a renewal: chooses a plan, measures it, and corrects the model until the two agree.

#include <memory>

#include "planning/inspector.h"
#include "planning/renewal.h"

namespace sog2d {

struct Fitted {
  std::unique_ptr<Engine> engine;
  Measurement measured;
};

/// `old` is null if there is no plan whose splitting could be kept. Collective.
Fitted fit_plan(const Renewal &renewal, const Engine *old, const Scene &scene,
                const Request &request, Inspector &inspector, const Decomposition &decomposition);

}  // namespace sog2d
