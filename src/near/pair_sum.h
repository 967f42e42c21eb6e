#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "near/packed_sums.h"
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

  /// With the interactions of each of the selection's subsets. Bonded pairs are always worked
  /// out in double precision.
  PairTotals add(Span<const Interactions> of_subsets, const Particles &particles,
                 const AtomOutput &output, Precision precision);
  PairTotals add(const Interactions &interactions, const Particles &particles,
                 const AtomOutput &output, Precision precision)
  {
    return add(Span(&interactions, 1), particles, output, precision);
  }

  /// Tells of each pair that is inside a cutoff.
  void tell(Span<const Interactions> of_subsets, const Particles &particles,
            const PairListener &listener);

  /// See PlainLoop::table_error2().
  double table_error2(Span<const Interactions> of_subsets, const Particles &particles);

  /// Whether the table of a subset left so many pairs unserved, in the last sum, that it was slow.
  [[nodiscard]] bool was_table_too_coarse(std::size_t subset) const;

  /// Lists what find(i, j, found) appends for each unbonded pair inside a cutoff, and for some
  /// beyond it. Threads call it at once, with a list each.
  template <typename Found, typename Find>
  void collect_pairs(double cutoff, const double *x, PerThread<std::vector<Found>> &lists,
                     const Find &find)
  {
    const std::vector cutoffs{cutoff};
    keep_list(cutoffs, x);
    lists.resize(static_cast<int>(list_.shares.size()));
    on_threads(lists.size(), [&](Thread thread) {
      std::vector<Found> &found = lists[thread.number];
      found.clear();
      list_.for_each_pair(0, list_.shares[thread.number].owned, [&](std::size_t i, std::size_t j) {
        find(list_.grid.site_in(i), list_.grid.site_in(j), found);
      });
    });
  }

  /// In the list as it was last made.
  [[nodiscard]] std::size_t pair_count() const
  {
    if (!pair_count_) pair_count_ = list_.pair_count();
    return *pair_count_;
  }

  [[nodiscard]] std::size_t bytes() const
  {
    return selection_.bytes() + list_.bytes() + search_.bytes() + singles_.bytes() +
           doubles_.bytes();
  }

 private:
  template <typename Real>
  struct Packing {
    PackedSites<Real> sites;
    PerThread<PackedSums<Real>> sums;
    bool is_laid_out = false;

    [[nodiscard]] std::size_t bytes() const { return sites.bytes() + sums.bytes(); }
  };

  void keep_list(const std::vector<double> &cutoffs, const double *x);
  /// Returns false if nothing acts.
  bool keep_list(Span<const Interactions> of_subsets, const double *x);
  template <typename Real>
  void pack(Packing<Real> &packing, Span<const Interactions> of_subsets,
            const Particles &particles);
  template <typename Real>
  PairTotals add_packed(Packing<Real> &packing, Span<const Interactions> of_subsets,
                        const Particles &particles, const AtomOutput &output);
  template <typename Real>
  void hand_out(Packing<Real> &packing, const AtomOutput &output) const;

  PairSelection selection_;
  Search search_;
  PairList list_;
  mutable std::optional<std::size_t> pair_count_;
  bool is_listed_ = false;
  std::vector<double> cutoffs_;  // of each subset, as they are wanted
  std::vector<double> listed_cutoffs_;
  int listed_threads_ = 0;
  std::vector<PairTotals> totals_;  // of the last sum: for each subset, those of each share
  Packing<float> singles_;
  Packing<double> doubles_;
};

}  // namespace sog2d
