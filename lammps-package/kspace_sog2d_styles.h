// The names of the kspace styles, in the form that LAMMPS's own build and the plugin both read.

#ifdef KSPACE_CLASS
// clang-format off
KSpaceStyle(sog2d,KSpaceSOG2D);
KSpaceStyle(sog2d/tip4p,KSpaceSOG2DTIP4P);
KSpaceStyle(sog2d/electrode,KSpaceSOG2DElectrode);
KSpaceStyle(pppm/sog2d,SOG2D::ForCharges<SOG2D::PPPM>);
KSpaceStyle(pppm/cg/sog2d,SOG2D::ForCharges<SOG2D::PPPM_CG>);
KSpaceStyle(pppm/stagger/sog2d,SOG2D::ForCharges<SOG2D::PPPM_STAGGER>);
KSpaceStyle(pppm/disp/sog2d,SOG2D::ForCharges<SOG2D::PPPM_DISP>);
KSpaceStyle(ewald/sog2d,SOG2D::ForCharges<SOG2D::EWALD>);
KSpaceStyle(ewald/disp/sog2d,SOG2D::ForCharges<SOG2D::EWALD_DISP>);
KSpaceStyle(msm/sog2d,SOG2D::ForCharges<SOG2D::MSM>);
KSpaceStyle(msm/cg/sog2d,SOG2D::ForCharges<SOG2D::MSM_CG>);
KSpaceStyle(pppm/tip4p/sog2d,SOG2D::ForWater<SOG2D::PPPM_TIP4P>);
KSpaceStyle(pppm/disp/tip4p/sog2d,SOG2D::ForWater<SOG2D::PPPM_DISP_TIP4P>);
KSpaceStyle(pppm/electrode/sog2d,SOG2D::ForElectrodes<SOG2D::PPPM_ELECTRODE>);
KSpaceStyle(ewald/electrode/sog2d,SOG2D::ForElectrodes<SOG2D::EWALD_ELECTRODE>);
// clang-format on
#else

#ifndef LMP_KSPACE_SOG2D_STYLES_H
#define LMP_KSPACE_SOG2D_STYLES_H

#include "kspace/kspace_sog2d.h"
#include "kspace/kspace_sog2d_electrode.h"

namespace LAMMPS_NS::SOG2D {

inline constexpr const char *PPPM = "pppm";
inline constexpr const char *PPPM_CG = "pppm/cg";
inline constexpr const char *PPPM_STAGGER = "pppm/stagger";
inline constexpr const char *PPPM_DISP = "pppm/disp";
inline constexpr const char *EWALD = "ewald";
inline constexpr const char *EWALD_DISP = "ewald/disp";
inline constexpr const char *MSM = "msm";
inline constexpr const char *MSM_CG = "msm/cg";
inline constexpr const char *PPPM_TIP4P = "pppm/tip4p";
inline constexpr const char *PPPM_DISP_TIP4P = "pppm/disp/tip4p";
inline constexpr const char *PPPM_ELECTRODE = "pppm/electrode";
inline constexpr const char *EWALD_ELECTRODE = "ewald/electrode";

/// A solver of ours under the name of a stock one, and the suffix.
template <typename Solver, const char *const &STOCK>
struct InPlaceOf : Solver {
  explicit InPlaceOf(LAMMPS *lmp) : Solver(lmp) { this->take_place_of(STOCK); }
};

template <const char *const &STOCK>
using ForCharges = InPlaceOf<KSpaceSOG2D, STOCK>;
template <const char *const &STOCK>
using ForWater = InPlaceOf<KSpaceSOG2DTIP4P, STOCK>;
template <const char *const &STOCK>
using ForElectrodes = InPlaceOf<KSpaceSOG2DElectrode, STOCK>;

}  // namespace LAMMPS_NS::SOG2D

#endif
#endif
