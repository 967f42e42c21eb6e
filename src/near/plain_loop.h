#pragma once

// Pairs one by one, in double precision: for bonded pairs, and for all that is rare.

#include "near/kernel.h"

namespace sog2d {

/// With no regard to the cutoff.
TermValue unshifted_term(const TermShape &shape, const Coefficients &pair, double r2);

/// One pair, with the factors for how it is bonded. `charges` is their product, or the weight.
PairTerms pair_terms(const Interactions &interactions, int kind_i, int kind_j, double charges,
                     double r2, double coulomb_factor, double short_range_factor);

/// Over one subset of a list.
class PlainLoop {
 public:
  PlainLoop(const PairList &list, const PairSelection &selection, std::size_t subset,
            const Interactions &interactions, const Particles &particles)
      : list_(list),
        selection_(selection),
        subset_(subset),
        interactions_(interactions),
        particles_(particles)
  {
  }

  template <typename Real>
  [[nodiscard]] PairTotals add_bonded(const PairTask<Real> &task) const;
  template <typename Real>
  [[nodiscard]] PairTotals add_unbonded(const PairTask<Real> &task) const;

  /// Tells of each pair that is inside a cutoff.
  void tell(const PairListener &listener) const;

  /// The squares of the errors that the table of curves leaves in the forces, summed over the
  /// sites. It is measured on a sample of the pairs.
  [[nodiscard]] double table_error2() const;

 private:
  [[nodiscard]] Vec3 offset_between(std::size_t i, std::size_t j) const;
  [[nodiscard]] double charges_of(int i, int j, int level) const;
  [[nodiscard]] PairTerms terms_of(int i, int j, int level, const Vec3 &offset) const;
  template <bool ENERGY, typename Giver>
  void give_bonded(Span<const PairList::BondedPair> bonded, Giver &giver) const;

  const PairList &list_;
  const PairSelection &selection_;
  std::size_t subset_;
  const Interactions &interactions_;
  const Particles &particles_;
};

}  // namespace sog2d
