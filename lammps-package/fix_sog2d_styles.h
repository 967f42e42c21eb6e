// The names of the fix styles, in the form that LAMMPS's own build and the plugin both read.

#ifdef FIX_CLASS
// clang-format off
FixStyle(electrode/conp/sog2d,SOG2D::FixElectrodeHolding<SOG2D::Ensemble::POTENTIAL>);
FixStyle(electrode/conq/sog2d,SOG2D::FixElectrodeHolding<SOG2D::Ensemble::CHARGE>);
FixStyle(electrode/thermo/sog2d,SOG2D::FixElectrodeHolding<SOG2D::Ensemble::TEMPERATURE>);
// clang-format on
#else

#ifndef LMP_FIX_SOG2D_STYLES_H
#define LMP_FIX_SOG2D_STYLES_H

#include "electrode/fix_electrode_sog2d.h"  // IWYU pragma: export

#endif
#endif
