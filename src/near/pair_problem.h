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

  const CurveTable *curves = nullptr;  ///< of the short range, if that is tabulated

  [[nodiscard]] Weights weights() const
  {
    return short_range ? short_range->shape().weights : Weights::NONE;
  }

  [[nodiscard]] double cutoff() const
  {
    return std::max({table ? table->cutoff() : 0, dispersion ? dispersion->cutoff() : 0,
                     short_range ? short_range->reach() : 0});
  }
};

/// A site's part in a Drude oscillator, which is a core and a particle that is bonded to it.
struct Oscillator {
  int particle = -1;  ///< one site for all images, or -1 if it is in none
  bool is_core = false;
};

struct Particles {
  const double *x = nullptr;                ///< three for each
  const double *q = nullptr;                ///< may be null if no term needs charges
  const Oscillator *oscillators = nullptr;  ///< and this if none needs induced ones

  /// A pair's weight is a[0] b[1] + a[1] b[0], from these for its two sites.
  [[nodiscard]] std::array<double, 2> weights_of(std::size_t site, Weights weights) const
  {
    if (weights == Weights::CHARGES) return {q[site], q[site] / 2};
    const auto [particle, is_core] = oscillators[site];
    const double induced = particle < 0 ? 0 : is_core ? -q[particle] : q[site];
    return {induced, weights == Weights::INDUCED ? induced / 2 : q[site] - induced};
  }
};

struct PairTerms {
  double force_over_r = 0;
  double coulomb_energy = 0;
  double short_range_energy = 0;

  void add(const PairTerms &more)
  {
    force_over_r += more.force_over_r;
    coulomb_energy += more.coulomb_energy, short_range_energy += more.short_range_energy;
  }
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
  std::size_t unserved = 0;       ///< pairs that a CurveTable would serve if it were finer
  bool has_kernel_pairs = false;  ///< as against those of the plain loop

  void add(const PairTotals &more, double share = 1)
  {
    coulomb_energy += share * more.coulomb_energy;
    short_range_energy += share * more.short_range_energy;
    for (int c = 0; c < 6; ++c) virial[c] += share * more.virial[c];
    unserved += more.unserved;
    has_kernel_pairs |= more.has_kernel_pairs;
  }
};

}  // namespace sog2d
