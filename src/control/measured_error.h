#pragma once

// The error of a solver on the actual charges, sampled on probes.

#include <vector>

#include "control/probes.h"
#include "far/far_field.h"
#include "near/near_table.h"
#include "support/communicator.h"

namespace sog2d {

/// The whole field at each probe: the far field from `solution`, and the near field summed here.
/// Sites that are no further than `closest` do not add their bare term. Collective.
std::vector<Field> fields_at_probes(const Charges &charges, const std::vector<Probe> &probes,
                                    const Solution &solution, const NearTable &table,
                                    const Communicator &comm, double closest = 0);

/// The same from the direct sum. Each rank adds the part of its own sites. Collective.
std::vector<Field> exact_fields_at_probes(const Charges &charges, const std::vector<Probe> &probes,
                                          const Communicator &comm, double closest = 0,
                                          Law law = Law::COULOMB);

/// Estimates for all sites.
struct MeasuredError {
  double force = 0;        ///< RMS
  double site_energy = 0;  ///< RMS
  double mean_energy = 0;
};

MeasuredError compare(const std::vector<Probe> &probes, const std::vector<Field> &found,
                      const std::vector<Field> &expected);

}  // namespace sog2d
