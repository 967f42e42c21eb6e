// The names of the pair styles, in the form that LAMMPS's own build and the plugin both read.

// The stock styles whose term, beside any of Coulomb's, is what Pair::single gives for two types
// and a distance.
// clang-format off
#define SOG2D_TABULATED_STYLES(STYLE) \
  STYLE(table) STYLE(morse) STYLE(morse/smooth/linear) STYLE(pedone) STYLE(gauss) STYLE(gauss/cut) \
  STYLE(lj/expand) STYLE(lj/expand/coul/long) STYLE(lj/gromacs)                                    \
  STYLE(lj96/cut) STYLE(mie/cut) STYLE(nm/cut) STYLE(nm/cut/coul/long) STYLE(soft) STYLE(yukawa)   \
  STYLE(lj/spica) STYLE(lj/spica/coul/long) STYLE(lj/sdk) STYLE(lj/sdk/coul/long)
// clang-format on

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
PairStyle(lj/class2/sog2d,SOG2D::Suffixed<SOG2D::LJ_CLASS2>);
PairStyle(buck/sog2d,SOG2D::Suffixed<SOG2D::BUCK>);
PairStyle(born/sog2d,SOG2D::Suffixed<SOG2D::BORN>);
PairStyle(coul/long/cs/sog2d,SOG2D::Suffixed<SOG2D::COUL_CS>);
PairStyle(lj/cut/coul/long/cs/sog2d,SOG2D::Suffixed<SOG2D::LJ_CUT_CS>);
PairStyle(lj/class2/coul/long/cs/sog2d,SOG2D::Suffixed<SOG2D::LJ_CLASS2_CS>);
PairStyle(buck/coul/long/cs/sog2d,SOG2D::Suffixed<SOG2D::BUCK_CS>);
PairStyle(born/coul/long/cs/sog2d,SOG2D::Suffixed<SOG2D::BORN_CS>);
PairStyle(thole/sog2d,SOG2D::Suffixed<SOG2D::THOLE>);
PairStyle(lj/cut/thole/long/sog2d,SOG2D::Suffixed<SOG2D::LJ_CUT_THOLE>);
PairStyle(coul/tt/sog2d,SOG2D::Suffixed<SOG2D::COUL_TT>);
PairStyle(lj/cut/soft/sog2d,SOG2D::Suffixed<SOG2D::LJ_CUT_SOFT>);
PairStyle(lj/class2/soft/sog2d,SOG2D::Suffixed<SOG2D::LJ_CLASS2_SOFT>);
PairStyle(coul/long/soft/sog2d,SOG2D::Suffixed<SOG2D::COUL_SOFT>);
PairStyle(tip4p/long/soft/sog2d,SOG2D::Suffixed<SOG2D::TIP4P_SOFT>);
PairStyle(lj/cut/coul/long/soft/sog2d,SOG2D::Suffixed<SOG2D::LJ_CUT_COUL_SOFT>);
PairStyle(lj/cut/tip4p/long/soft/sog2d,SOG2D::Suffixed<SOG2D::LJ_CUT_TIP4P_SOFT>);
PairStyle(lj/charmm/coul/long/soft/sog2d,SOG2D::Suffixed<SOG2D::LJ_CHARMM_COUL_SOFT>);
PairStyle(lj/class2/coul/long/soft/sog2d,SOG2D::Suffixed<SOG2D::LJ_CLASS2_COUL_SOFT>);
// NOLINTNEXTLINE(bugprone-macro-parentheses): it is a name, and no expression
#define SOG2D_TABULATED(name) PairStyle(name/sog2d,SOG2D::Tabulated<SOG2D::place_of(#name)>);
SOG2D_TABULATED_STYLES(SOG2D_TABULATED)
#undef SOG2D_TABULATED
// clang-format on
#else

#ifndef LMP_PAIR_SOG2D_STYLES_H
#define LMP_PAIR_SOG2D_STYLES_H

#include <cstddef>
#include <string_view>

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

#define SOG2D_STOCK_STYLE(name) {#name},
inline constexpr StockStyle TABULATED_STYLES[] = {SOG2D_TABULATED_STYLES(SOG2D_STOCK_STYLE)};
#undef SOG2D_STOCK_STYLE

constexpr std::size_t place_of(std::string_view name)
{
  std::size_t place = 0;
  while (TABULATED_STYLES[place].name != name) ++place;
  return place;
}

template <std::size_t PLACE>
struct Tabulated : PairSOG {
  explicit Tabulated(LAMMPS *lmp) : PairSOG(lmp, TABULATED_STYLES[PLACE], Naming::SUFFIXED) {}
};

}  // namespace LAMMPS_NS::SOG2D

#endif
#endif
