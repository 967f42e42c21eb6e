#ifdef PAIR_CLASS
// clang-format off
PairStyle(lj/cut/coul/sog,PairLJCutCoulSOG);
// clang-format on
#else

#ifndef LMP_PAIR_LJ_CUT_COUL_SOG_H
#define LMP_PAIR_LJ_CUT_COUL_SOG_H

#include "pair_lj_cut_coul_long.h"
#include "sog2d_pair.h"

namespace LAMMPS_NS {

class PairLJCutCoulSOG : public SOG2D::PairWithSOG<PairLJCutCoulLong> {
 public:
  using PairWithSOG::PairWithSOG;

  void compute_outer(int eflag, int vflag) override;
};

}  // namespace LAMMPS_NS

#endif
#endif
