#pragma once

#include "control/charges.h"

namespace sog2d {

/// Measures the densities around a sample of the sites. Collective. The census must have found some
/// charge.
Conditions survey(const Charges &charges, const Census &census, double least_charge, double cutoff,
                  const Communicator &comm);

}  // namespace sog2d
