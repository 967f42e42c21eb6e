#pragma once

#include <optional>

#include <cstddef>

#include "near/packed_sites.h"
#include "near/search.h"
#include "support/precision.h"

namespace sog2d {

/// A sum over pairs, which keeps its own list. It searches again whenever a site has moved by half
/// the skin, so it misses no pair of the selection's sites, however seldom the selection changes.
class PairSum {
 public:
  /// For the caller to fill anew.
  PairSelection &new_selection()
  {
    is_listed_ = false;
    return selection_;
  }

  /// Bonded pairs are always taken in double precision.
  PairTotals add(const Interactions &interactions, const Particles &particles,
                 const AtomOutput &output, Precision precision);

  /// Tells of each pair that is inside a cutoff.
  void tell(const Interactions &interactions, const Particles &particles,
            const PairListener &listener);

  /// Calls use(i, j) for each unbonded pair inside a cutoff, and for some beyond it.
  template <typename Use>
  void for_each_pair(double cutoff, const double *x, const Use &use)
  {
    keep_list(cutoff, x);
    list_.for_each_pair(use);
  }

  /// In the list as it was last made.
  [[nodiscard]] std::size_t pair_count() const
  {
    if (!pair_count_) pair_count_ = list_.pair_count();
    return *pair_count_;
  }

  [[nodiscard]] std::size_t bytes() const
  {
    return selection_.bytes() + list_.bytes() + search_.bytes() + singles_.sites.bytes() +
           doubles_.sites.bytes();
  }

 private:
  template <typename Real>
  struct Packing {
    PackedSites<Real> sites;
    bool is_laid_out = false;
  };

  void keep_list(double cutoff, const double *x);
  template <typename Real>
  PairTotals add_rows(Packing<Real> &packing, const Interactions &interactions,
                      const Particles &particles, const AtomOutput &output);

  PairSelection selection_;
  Search search_;
  PairList list_;
  mutable std::optional<std::size_t> pair_count_;
  bool is_listed_ = false;
  double listed_cutoff_ = 0;
  Packing<float> singles_;
  Packing<double> doubles_;
};

}  // namespace sog2d
