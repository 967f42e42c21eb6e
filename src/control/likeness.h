#pragma once

#include "control/charge_tracker.h"
#include "support/communicator.h"

namespace sog2d {

/// Whether most of the charge is where it was, but for a strain of the cell and a shift of the
/// whole. Only then do a plan's errors carry over. Sites may have been renumbered, and all charges
/// scaled alike. Collective.
bool is_same_structure(const LastEvaluation &last, const Charges &charges, const Census &census,
                       const Request &request, const Communicator &comm);

}  // namespace sog2d
