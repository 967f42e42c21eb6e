#pragma once

// The stock pair styles that the kernel serves.

#include "near/short_range.h"
#include "pair/stock_record.h"

namespace LAMMPS_NS::SOG2D {

/// Gives the term of two types, with i <= j.
using TermReader = sog2d::Coefficients(const StockRecord &, int i, int j);
TermReader no_term, lennard_jones, lennard_jones_of_water, lennard_jones_unmixed,
    lennard_jones_unmixed_of_water, charmm, class2, buckingham, born;

struct StockStyle {
  const char *name;
  sog2d::Form form;
  TermReader *read;
};

using sog2d::Form;
// clang-format off
inline constexpr StockStyle
    LJ_CUT            {"lj/cut",                 Form::LENNARD_JONES, lennard_jones},
    COUL              {"coul/long",              Form::NONE,          no_term},
    TIP4P             {"tip4p/long",             Form::NONE,          no_term},
    LJ_CUT_COUL       {"lj/cut/coul/long",       Form::LENNARD_JONES, lennard_jones},
    LJ_CUT_TIP4P      {"lj/cut/tip4p/long",      Form::LENNARD_JONES, lennard_jones_of_water},
    LJ_LONG_COUL      {"lj/long/coul/long",      Form::LENNARD_JONES, lennard_jones_unmixed},
    LJ_LONG_TIP4P     {"lj/long/tip4p/long",     Form::LENNARD_JONES, lennard_jones_unmixed_of_water},
    LJ_CHARMM_COUL    {"lj/charmm/coul/long",    Form::ENERGY_SWITCH, charmm},
    LJ_CHARMMFSW_COUL {"lj/charmmfsw/coul/long", Form::FORCE_SWITCH,  charmm},
    LJ_CLASS2_COUL    {"lj/class2/coul/long",    Form::NINE_SIX,      class2},
    BUCK_COUL         {"buck/coul/long",         Form::EXPONENTIAL,   buckingham},
    BORN_COUL         {"born/coul/long",         Form::EXPONENTIAL,   born},
    COUL_MSM          {"coul/msm",                Form::NONE,          no_term},
    LJ_CUT_MSM        {"lj/cut/coul/msm",         Form::LENNARD_JONES, lennard_jones},
    LJ_CHARMM_MSM     {"lj/charmm/coul/msm",      Form::ENERGY_SWITCH, charmm},
    BUCK_MSM          {"buck/coul/msm",           Form::EXPONENTIAL,   buckingham},
    BORN_MSM          {"born/coul/msm",           Form::EXPONENTIAL,   born};
// clang-format on

/// `is_shifted` is what pair_modify says.
sog2d::TermShape shape_of(const StockStyle &style, const StockRecord &record, bool is_shifted);

}  // namespace LAMMPS_NS::SOG2D
