// The names of the pair styles, in the form that LAMMPS's own build and the plugin both read.

#ifdef PAIR_CLASS
// clang-format off
PairStyle(lj/cut/coul/sog,SOG2D::Named<SOG2D::LJ_CUT_COUL>);
PairStyle(lj/cut/coul/long/sog2d,SOG2D::Suffixed<SOG2D::LJ_CUT_COUL>);
PairStyle(coul/sog,SOG2D::Named<SOG2D::COUL>);
PairStyle(coul/long/sog2d,SOG2D::Suffixed<SOG2D::COUL>);
PairStyle(lj/cut/tip4p/sog,SOG2D::Named<SOG2D::LJ_CUT_TIP4P>);
PairStyle(lj/cut/tip4p/long/sog2d,SOG2D::Suffixed<SOG2D::LJ_CUT_TIP4P>);
PairStyle(tip4p/sog,SOG2D::Named<SOG2D::TIP4P>);
PairStyle(tip4p/long/sog2d,SOG2D::Suffixed<SOG2D::TIP4P>);
PairStyle(lj/charmm/coul/sog,SOG2D::Named<SOG2D::LJ_CHARMM_COUL>);
PairStyle(lj/charmm/coul/long/sog2d,SOG2D::Suffixed<SOG2D::LJ_CHARMM_COUL>);
PairStyle(lj/charmmfsw/coul/sog,SOG2D::Named<SOG2D::LJ_CHARMMFSW_COUL>);
PairStyle(lj/charmmfsw/coul/long/sog2d,SOG2D::Suffixed<SOG2D::LJ_CHARMMFSW_COUL>);
PairStyle(buck/coul/sog,SOG2D::Named<SOG2D::BUCK_COUL>);
PairStyle(buck/coul/long/sog2d,SOG2D::Suffixed<SOG2D::BUCK_COUL>);
PairStyle(born/coul/sog,SOG2D::Named<SOG2D::BORN_COUL>);
PairStyle(born/coul/long/sog2d,SOG2D::Suffixed<SOG2D::BORN_COUL>);
PairStyle(lj/class2/coul/sog,SOG2D::Named<SOG2D::LJ_CLASS2_COUL>);
PairStyle(lj/class2/coul/long/sog2d,SOG2D::Suffixed<SOG2D::LJ_CLASS2_COUL>);
PairStyle(lj/long/coul/sog,SOG2D::Named<SOG2D::LJ_LONG_COUL>);
PairStyle(lj/long/coul/long/sog2d,SOG2D::Suffixed<SOG2D::LJ_LONG_COUL>);
PairStyle(lj/long/tip4p/sog,SOG2D::Named<SOG2D::LJ_LONG_TIP4P>);
PairStyle(lj/long/tip4p/long/sog2d,SOG2D::Suffixed<SOG2D::LJ_LONG_TIP4P>);
PairStyle(coul/msm/sog2d,SOG2D::Suffixed<SOG2D::COUL_MSM>);
PairStyle(lj/cut/coul/msm/sog2d,SOG2D::Suffixed<SOG2D::LJ_CUT_MSM>);
PairStyle(lj/charmm/coul/msm/sog2d,SOG2D::Suffixed<SOG2D::LJ_CHARMM_MSM>);
PairStyle(buck/coul/msm/sog2d,SOG2D::Suffixed<SOG2D::BUCK_MSM>);
PairStyle(born/coul/msm/sog2d,SOG2D::Suffixed<SOG2D::BORN_MSM>);
PairStyle(lj/cut/sog2d,SOG2D::Suffixed<SOG2D::LJ_CUT>);
// clang-format on
#else

#ifndef LMP_PAIR_SOG2D_STYLES_H
#define LMP_PAIR_SOG2D_STYLES_H

#include "pair/pair_sog.h"
#include "pair/stock_styles.h"

namespace LAMMPS_NS::SOG2D {

template <const StockStyle &STOCK>
struct Named : PairSOG {
  explicit Named(LAMMPS *lmp) : PairSOG(lmp, STOCK, Naming::OWN) {}
};

template <const StockStyle &STOCK>
struct Suffixed : PairSOG {
  explicit Suffixed(LAMMPS *lmp) : PairSOG(lmp, STOCK, Naming::SUFFIXED) {}
};

}  // namespace LAMMPS_NS::SOG2D

#endif
#endif
