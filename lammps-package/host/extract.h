#pragma once

// Pair::extract, with types. Each gives null if the style has no such thing.

#include "pair.h"

namespace LAMMPS_NS::SOG2D {

template <typename T>
T *scalar_of(Pair &pair, const char *name)
{
  int dimensions = 0;
  void *found = pair.extract(name, dimensions);
  return dimensions == 0 ? static_cast<T *>(found) : nullptr;
}

template <typename T = double>
T **matrix_of(Pair &pair, const char *name)
{
  int dimensions = 0;
  void *found = pair.extract(name, dimensions);
  return dimensions == 2 ? static_cast<T **>(found) : nullptr;
}

/// Whether a style leaves the long range of Coulomb's term to a kspace style.
inline bool has_long_coulomb(Pair &pair)
{
  constexpr int COULOMB_TERM = 1 << 1;
  const int *terms = scalar_of<int>(pair, "ewald_order");
  return (pair.ewaldflag || pair.pppmflag || pair.msmflag) && (!terms || (*terms & COULOMB_TERM));
}

/// The same for 1/r^6.
inline bool has_long_dispersion(Pair &pair)
{
  constexpr int DISPERSION_TERM = 1 << 6;
  const int *terms = scalar_of<int>(pair, "ewald_order");
  return pair.dispersionflag && (!terms || (*terms & DISPERSION_TERM));
}

}  // namespace LAMMPS_NS::SOG2D
