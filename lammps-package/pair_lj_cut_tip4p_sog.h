#ifdef PAIR_CLASS
// clang-format off
PairStyle(lj/cut/tip4p/sog,PairLJCutTIP4PSOG);
// clang-format on
#else

#ifndef LMP_PAIR_LJ_CUT_TIP4P_SOG_H
#define LMP_PAIR_LJ_CUT_TIP4P_SOG_H

#include "pair_lj_cut_tip4p_long.h"
#include "sog2d_pair.h"

namespace LAMMPS_NS {

using PairLJCutTIP4PSOG = SOG2D::PairWithSOG<PairLJCutTIP4PLong>;

}  // namespace LAMMPS_NS

#endif
#endif
