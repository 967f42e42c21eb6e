#pragma once

// Computes and fixes keep their arguments private, so those that matter to us are noted as they are
// made. A suffixed pair style goes by its stock name, so commands that give it the suffix are given
// that.

#include <string>
#include <vector>

#include "compute.h"
#include "fix.h"
#include "modify.h"

namespace LAMMPS_NS::SOG2D {

/// Holds until LAMMPS is cleared. Calling it again does no harm.
void watch_commands(Modify &modify);

/// All that followed the style. Nothing if it was made before anyone watched.
std::vector<std::string> keywords_of(const Compute &compute);
std::vector<std::string> keywords_of(const Fix &fix);

}  // namespace LAMMPS_NS::SOG2D
