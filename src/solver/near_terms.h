#pragma once

#include <vector>

#include "near/pair_problem.h"
#include "near/pair_selection.h"

namespace sog2d {

/// What a near field is to compute.
struct NearTerms {
  /// For each two types, whether they have Coulomb's near field. Empty if the law has no part here.
  std::vector<std::vector<bool>> coulomb;
  std::vector<ShortRange> short_ranges{};
  int oxygen_type = 0;  ///< of four-site water, if Coulomb's term is on its M sites
  PairSelection::Rule share = PairSelection::ALL;  ///< of the pairs, for all terms

  /// Coulomb's alone, for all pairs of so many types.
  static NearTerms of_charges(int types);

  [[nodiscard]] bool has_coulomb() const { return !coulomb.empty(); }
  [[nodiscard]] bool has_tail() const;
  [[nodiscard]] bool has_curves() const;

  /// One pair, with the factors for how it is bonded. Terms of induced charges are left out.
  [[nodiscard]] PairTerms between(Interactions all, int type_i, int type_j, double charges,
                                  double r2, double coulomb_factor,
                                  double short_range_factor) const;

  /// Takes on the terms of another near field, if one sum can give both. Returns whether it has.
  bool absorb(const NearTerms &other);
};

}  // namespace sog2d
