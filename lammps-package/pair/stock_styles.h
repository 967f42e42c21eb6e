#pragma once

// The stock pair styles that the kernel has a formula for. Those that it tabulates are named in
// pair_sog2d_styles.h.

#include "near/short_range.h"
#include "pair/stock_record.h"

namespace LAMMPS_NS::SOG2D {

/// Gives the term of two types, with i <= j.
using TermReader = sog2d::Coefficients(const StockRecord &, int i, int j);
TermReader no_term, lennard_jones, lennard_jones_of_water, lennard_jones_unmixed,
    lennard_jones_unmixed_of_water, charmm, class2, buckingham, born;
/// These give it as if the core were not soft.
TermReader soft_lennard_jones, soft_lennard_jones_of_water, soft_charmm, soft_class2;
TermReader lennard_jones_beside_thole;

/// What a style has beside a term and Coulomb's near field.
enum class Addition { NONE, SOFT_CORE, THOLE, TANG_TOENNIES };

struct StockStyle {
  const char *name;
  sog2d::Form form = sog2d::Form::TABULATED;  ///< which is from Pair::single, and needs no reader
  TermReader *read = nullptr;
  Addition addition = Addition::NONE;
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
    COUL_MSM          {"coul/msm",               Form::NONE,          no_term},
    LJ_CUT_MSM        {"lj/cut/coul/msm",        Form::LENNARD_JONES, lennard_jones},
    LJ_CHARMM_MSM     {"lj/charmm/coul/msm",     Form::ENERGY_SWITCH, charmm},
    BUCK_MSM          {"buck/coul/msm",          Form::EXPONENTIAL,   buckingham},
    BORN_MSM          {"born/coul/msm",          Form::EXPONENTIAL,   born},
    LJ_CLASS2         {"lj/class2",              Form::NINE_SIX,      class2},
    BUCK              {"buck",                   Form::EXPONENTIAL,   buckingham},
    BORN              {"born",                   Form::EXPONENTIAL,   born},
    // These differ from the plain styles only in letting bonded atoms coincide, as ours all do.
    COUL_CS           {"coul/long/cs",           Form::NONE,          no_term},
    LJ_CUT_CS         {"lj/cut/coul/long/cs",    Form::LENNARD_JONES, lennard_jones},
    LJ_CLASS2_CS      {"lj/class2/coul/long/cs", Form::NINE_SIX,      class2},
    BUCK_CS           {"buck/coul/long/cs",      Form::EXPONENTIAL,   buckingham},
    BORN_CS           {"born/coul/long/cs",      Form::EXPONENTIAL,   born};

inline constexpr StockStyle
    THOLE               {"thole",                    Form::NONE,          no_term,                     Addition::THOLE},
    LJ_CUT_THOLE        {"lj/cut/thole/long",        Form::LENNARD_JONES, lennard_jones_beside_thole,  Addition::THOLE},
    COUL_TT             {"coul/tt",                  Form::NONE,          no_term,                     Addition::TANG_TOENNIES},
    LJ_CUT_SOFT         {"lj/cut/soft",              Form::LENNARD_JONES, soft_lennard_jones,          Addition::SOFT_CORE},
    LJ_CLASS2_SOFT      {"lj/class2/soft",           Form::NINE_SIX,      soft_class2,                 Addition::SOFT_CORE},
    COUL_SOFT           {"coul/long/soft",           Form::NONE,          no_term,                     Addition::SOFT_CORE},
    TIP4P_SOFT          {"tip4p/long/soft",          Form::NONE,          no_term,                     Addition::SOFT_CORE},
    LJ_CUT_COUL_SOFT    {"lj/cut/coul/long/soft",    Form::LENNARD_JONES, soft_lennard_jones,          Addition::SOFT_CORE},
    LJ_CUT_TIP4P_SOFT   {"lj/cut/tip4p/long/soft",   Form::LENNARD_JONES, soft_lennard_jones_of_water, Addition::SOFT_CORE},
    LJ_CHARMM_COUL_SOFT {"lj/charmm/coul/long/soft", Form::ENERGY_SWITCH, soft_charmm,                 Addition::SOFT_CORE},
    LJ_CLASS2_COUL_SOFT {"lj/class2/coul/long/soft", Form::NINE_SIX,      soft_class2,                 Addition::SOFT_CORE};
// clang-format on

/// `is_shifted` is what pair_modify says.
sog2d::TermShape shape_of(const StockStyle &style, const StockRecord &record, bool is_shifted);

}  // namespace LAMMPS_NS::SOG2D
