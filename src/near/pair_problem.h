#pragma once

// What a sum over pairs takes and gives. Arrays are the host's own, with one record for each site.

#include <array>
#include <functional>

#include "near/near_table.h"
#include "near/short_range.h"
#include "support/geometry.h"

namespace sog2d {

struct Interactions {
  const NearTable *table = nullptr;  ///< null for no Coulomb term
  double coulomb_constant = 1;
  const ShortRange *short_range = nullptr;  ///< null for none

  /// Factors on 1/r, and on the short-range term and 1/r^6, by the level of a bond.
  std::array<double, 4> bonded_coulomb{1, 1, 1, 1};
  std::array<double, 4> bonded_short_range{1, 1, 1, 1};

  const NearTable *dispersion = nullptr;  ///< for the short range's coefficients of that name

  /// The factors on 1/r hold up to this, wherever the table ends. Those on 1/r^6 hold up to the
  /// short range's cutoff of dispersion.
  double bonded_cutoff = Interval::FAR;

  [[nodiscard]] double cutoff() const
  {
    return std::max({table ? table->cutoff() : 0, dispersion ? dispersion->cutoff() : 0,
                     short_range ? short_range->reach() : 0});
  }
};

struct Particles {
  const double *x = nullptr;  ///< three for each
  const double *q = nullptr;  ///< may be null without a Coulomb term
};

struct PairTerms {
  double force_over_r = 0;
  double coulomb_energy = 0;
  double short_range_energy = 0;
};

using PairListener = std::function<void(int i, int j, const PairTerms &, const Vec3 &offset)>;

/// Where the results are added. A site gets half of each of its pairs' energy and virial.
struct AtomOutput {
  double *forces = nullptr;    ///< three for each
  double *energies = nullptr;  ///< null if not wanted
  double *virials = nullptr;   ///< six for each, or null
  bool wants_energy = false;   ///< in the totals
  bool wants_virial = false;

  /// If this is given, nothing else is computed: Coulomb's potentials from the unbonded pairs.
  double *potentials = nullptr;
};

struct PairTotals {
  double coulomb_energy = 0;
  double short_range_energy = 0;
  Virial virial{};

  void add(const PairTotals &more, double share = 1)
  {
    coulomb_energy += share * more.coulomb_energy;
    short_range_energy += share * more.short_range_energy;
    for (int c = 0; c < 6; ++c) virial[c] += share * more.virial[c];
  }
};

}  // namespace sog2d
