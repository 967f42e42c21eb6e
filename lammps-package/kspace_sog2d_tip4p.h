#ifdef KSPACE_CLASS
// clang-format off
KSpaceStyle(sog2d/tip4p,KSpaceSOG2DTIP4P);
// clang-format on
#else

#ifndef LMP_KSPACE_SOG2D_TIP4P_H
#define LMP_KSPACE_SOG2D_TIP4P_H

#include "kspace_sog2d.h"

namespace LAMMPS_NS {

class KSpaceSOG2DTIP4P : public KSpaceSOG2D {
 public:
  explicit KSpaceSOG2DTIP4P(LAMMPS *lmp) : KSpaceSOG2D(lmp) { tip4pflag = 1; }
};

}  // namespace LAMMPS_NS

#endif
#endif
