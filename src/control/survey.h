#pragma once

#include "control/charges.h"
#include "planning/request.h"

namespace sog2d {

constexpr double SURVEY_PROBES = 128;
constexpr double BRIEF_PROBES = 10;

/// Measures the densities around about `wanted` sites. Collective. The census must have found some
/// charge.
Conditions survey(const Charges &charges, const Census &census, double least_charge, double cutoff,
                  const Communicator &comm, double wanted = SURVEY_PROBES);

/// All that a plan with this cutoff must reckon with, also if there is no charge. Collective.
Conditions conditions_of(const Charges &charges, const Census &census, const Request &request,
                         double cutoff, const Communicator &comm, double wanted);

}  // namespace sog2d
