#pragma once

namespace LAMMPS_NS::SOG2D {

/// Whether the instance `lammps` is of the kind that the plugin was built for. If not, a plugin
/// that a user chose raises a LAMMPS error. One from pip is loaded unasked, and only warns.
[[nodiscard]] bool accept_host(void *lammps);

}  // namespace LAMMPS_NS::SOG2D
