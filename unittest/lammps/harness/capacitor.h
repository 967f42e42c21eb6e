#pragma once

// The cell and the pieces of input that the tests of electrodes share.

#include <cstddef>
#include <string>
#include <vector>

#include "checks.h"
#include "scripts.h"
#include "systems.h"

namespace sog2d::test {

constexpr int SIDE = 4;
constexpr double SPACING = 3;
constexpr double GAP = 14;
constexpr double ETA = 1.979;  // the reciprocal width of an electrode's Gaussian charges

enum ElectrodeType { BOTTOM = 3, TOP = 4 };

// Two uncharged square lattices, with ions between them.
inline System capacitor(int ion_count, double xy = 0)
{
  System system =
      ions({SIDE * SPACING, SIDE * SPACING, xy}, GAP - 6, ion_count).shifted_by({0, 0, 3});
  add_sheet(system, SIDE, 0, 0, BOTTOM);
  add_sheet(system, SIDE, GAP, 0, TOP);
  return system.with_box(-3, GAP + 3);
}

inline const std::string GROUPS = R"(
    group bottom type 3
    group top type 4
    group ions type 1 2
    variable eta equal 1.979
)";

inline const std::string CONP = "fix plates bottom electrode/conp -1 ${eta} couple top 1 ";
constexpr double VOLT = 23.060549 / COULOMB_CONSTANT;

inline std::string ours(const std::string &splitting)
{
  return coulomb(splitting) + "kspace_style sog2d/electrode " + text(ACCURACY) + GROUPS;
}

// The stock style would choose its waves for the initial charges, which may all be zero. Its sum
// over z is a quadrature, whose step is set by the vacuum.
constexpr double STOCK_G_EWALD = 0.5;
constexpr double STOCK_VACUUM_FACTOR = 2.5;

inline std::string stock()
{
  return coulomb("long") + "kspace_style ewald/electrode 1e-9\nkspace_modify kmax/ewald 8 8 33" +
         " gewald " + text(STOCK_G_EWALD) + " slab " + text(STOCK_VACUUM_FACTOR) + " slab ew2d" +
         GROUPS;
}

inline const std::string OWN_FIX = coulomb("sog") + GROUPS + SUFFIX + CONP;

// With walls that keep the ions off the electrodes.
inline const std::string LIQUID = force_field("sog") +
                                  "pair_coeff 3*4 3*4 0 1\npair_coeff 1*2 3*4 0.1 3\n" +
                                  sog2d_style() + GROUPS + SUFFIX + CONP + "symm on\n";

inline double largest_charge_difference(const State &a, const State &b)
{
  std::vector<double> differences(a.sites.size());
  for (std::size_t i = 0; i < a.sites.size(); ++i) differences[i] = a.sites[i].q - b.sites.at(i).q;
  return largest_magnitude(differences);
}

}  // namespace sog2d::test
