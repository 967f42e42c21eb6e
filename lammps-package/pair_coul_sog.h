#ifdef PAIR_CLASS
// clang-format off
PairStyle(coul/sog,PairCoulSOG);
// clang-format on
#else

#ifndef LMP_PAIR_COUL_SOG_H
#define LMP_PAIR_COUL_SOG_H

#include "pair_coul_long.h"
#include "sog2d_pair.h"

namespace LAMMPS_NS {

using PairCoulSOG = SOG2D::PairWithSOG<PairCoulLong>;

}  // namespace LAMMPS_NS

#endif
#endif
