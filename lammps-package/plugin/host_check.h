#pragma once

namespace LAMMPS_NS::SOG2D {

/// Raises a LAMMPS error unless the instance `lammps` is of the kind that the plugin was built for.
void require_matching_host(void *lammps);

}  // namespace LAMMPS_NS::SOG2D
