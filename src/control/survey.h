#pragma once

#include "control/charges.h"

namespace sog2d {

constexpr double SURVEY_PROBES = 128;
constexpr double BRIEF_PROBES = 10;

/// Measures the densities around about `wanted` sites. Collective. The census must have found some
/// charge.
Conditions survey(const Charges &charges, const Census &census, double least_charge, double cutoff,
                  const Communicator &comm, double wanted = SURVEY_PROBES);

}  // namespace sog2d
