#include "near/pair_sum.h"

#include <algorithm>

#include "near/kernel.h"
#include "near/plain_loop.h"

namespace sog2d {
namespace {

/// Whether the powers of r stay in the range of a float, which they do not in units such as metres.
bool fits_single_precision(double cutoff)
{
  return cutoff > 0.1 && cutoff < 1e4;
}

/// The kernel has one constant for Coulomb's term.
bool needs_plain_loop(const Interactions &interactions)
{
  return interactions.short_range && interactions.short_range->scales_coulomb();
}

/// Bonded pairs ask their curves, and those without weights may be the host's, which serves one
/// thread at a time.
bool do_bonds_take_turns(const Interactions &interactions)
{
  const auto is_listed_with_term = [&](int level) {
    const double factor = interactions.bonded_short_range[level];
    return factor != 0 && (factor != 1 || interactions.bonded_coulomb[level] != 1);
  };
  return interactions.curves && interactions.weights() == Weights::NONE &&
         (is_listed_with_term(1) || is_listed_with_term(2) || is_listed_with_term(3));
}

}  // namespace

void PairSum::keep_list(const std::vector<double> &cutoffs, const double *x)
{
  if (is_listed_ && cutoffs == listed_cutoffs_ && listed_threads_ == thread_count() &&
      !search_.has_drifted(x))
    return;
  is_listed_ = singles_.is_laid_out = doubles_.is_laid_out = false;
  pair_count_.reset();
  std::vector<double> reaches = cutoffs;
  for (double &reach : reaches) reach += selection_.skin;
  search_.fill(list_, selection_, x, reaches);
  is_listed_ = true;
  listed_cutoffs_ = cutoffs, listed_threads_ = thread_count();
}

bool PairSum::keep_list(Span<const Interactions> of_subsets, const double *x)
{
  cutoffs_.clear();
  for (const Interactions &interactions : of_subsets) cutoffs_.push_back(interactions.cutoff());
  if (std::all_of(cutoffs_.begin(), cutoffs_.end(), [](double cutoff) { return cutoff == 0; }))
    return false;
  keep_list(cutoffs_, x);
  return true;
}

template <typename Real>
void PairSum::pack(Packing<Real> &packing, Span<const Interactions> of_subsets,
                   const Particles &particles)
{
  PackedSites<Real> &sites = packing.sites;
  if (!packing.is_laid_out) sites.lay_out(list_);
  packing.is_laid_out = true;
  sites.fill(list_, particles);
  for (std::size_t subset = 0; subset < of_subsets.size(); ++subset) {
    const Interactions &interactions = of_subsets[subset];
    if (list_.entry_count(subset) == 0 || needs_plain_loop(interactions)) continue;
    if (interactions.short_range)
      sites.subsets[subset].coefficients.follow(*interactions.short_range, list_, selection_,
                                                subset);
    if (interactions.weights() != Weights::NONE)
      sites.fill_weights(list_, subset, particles, interactions.weights());
  }
}

template <typename Real>
PairTotals PairSum::add_packed(Packing<Real> &packing, Span<const Interactions> of_subsets,
                               const Particles &particles, const AtomOutput &output)
{
  pack(packing, of_subsets, particles);
  const auto threads = static_cast<int>(list_.shares.size());
  packing.sums.resize(threads), totals_.assign(of_subsets.size() * threads, {});

  // Calls add(task, plain loop) for each subset of a share.
  const auto for_each_task = [&](int share, const auto &add) {
    for (std::size_t subset = 0; subset < of_subsets.size(); ++subset)
      totals_[subset * threads + share].add(
          add(PairTask<Real>{list_, subset, list_.shares[share].owned, of_subsets[subset], output,
                             packing.sites, packing.sums[share]},
              PlainLoop(list_, selection_, subset, of_subsets[subset], particles)));
  };
  const auto add_bonded = [&](int share, bool in_turn) {
    for_each_task(share, [&](const PairTask<Real> &task, const PlainLoop &plain) {
      const bool is_due = !output.potentials && do_bonds_take_turns(task.interactions) == in_turn;
      return is_due ? plain.add_bonded(task) : PairTotals();
    });
  };
  on_threads(threads, [&](Thread thread) {
    packing.sums[thread.number].clear(list_, list_.shares[thread.number], output);
    add_bonded(thread.number, false);
    for_each_task(thread.number, [&](const PairTask<Real> &task, const PlainLoop &plain) {
      if (list_.entry_count(task.subset) == 0) return PairTotals();
      return needs_plain_loop(task.interactions) ? plain.add_unbonded(task) : run_kernel(task);
    });
  });
  for (int share = 0; share < threads; ++share) add_bonded(share, true);
  hand_out(packing, output);

  PairTotals totals;
  for (const PairTotals &some : totals_) totals.add(some);
  return totals;
}

template <typename Real>
void PairSum::hand_out(Packing<Real> &packing, const AtomOutput &output) const
{
  on_threads(packing.sums.size(), [&](Thread thread) {
    PackedSums<Real> &own = packing.sums[thread.number];
    const PairList::Share &share = list_.shares[thread.number];
    for (const Range &clusters :
         {share.owned, selection_.ghosts_are_shared ? Range() : share.ghosts}) {
      for (int other = 0; other < thread.count; ++other)
        for (const Range &reached : list_.shares[other].reached)
          if (other != thread.number)
            own.add(packing.sums[other], clusters.within(reached), output);
      own.add_to(output, list_, clusters, packing.sites.tick);
    }
  });
}

PairTotals PairSum::add(Span<const Interactions> of_subsets, const Particles &particles,
                        const AtomOutput &output, Precision precision)
{
  totals_.clear();
  if (!keep_list(of_subsets, particles.x) || list_.owned_clusters == 0) return {};
  const bool is_single = precision == Precision::SINGLE &&
                         fits_single_precision(*std::max_element(cutoffs_.begin(), cutoffs_.end()));
  return is_single ? add_packed(singles_, of_subsets, particles, output)
                   : add_packed(doubles_, of_subsets, particles, output);
}

void PairSum::tell(Span<const Interactions> of_subsets, const Particles &particles,
                   const PairListener &listener)
{
  if (!keep_list(of_subsets, particles.x)) return;
  for (std::size_t subset = 0; subset < of_subsets.size(); ++subset)
    PlainLoop(list_, selection_, subset, of_subsets[subset], particles).tell(listener);
}

double PairSum::table_error2(Span<const Interactions> of_subsets, const Particles &particles)
{
  double sum = 0;
  for (std::size_t subset = 0; subset < of_subsets.size(); ++subset)
    if (of_subsets[subset].curves && keep_list(of_subsets, particles.x))
      sum += PlainLoop(list_, selection_, subset, of_subsets[subset], particles).table_error2();
  return sum;
}

// Such a pair costs about as much as five entries of the list.
bool PairSum::was_table_too_coarse(std::size_t subset) const
{
  constexpr std::size_t ENTRIES_FOR_EACH = 100, FEW = 10;
  if (totals_.empty()) return false;
  std::size_t unserved = 0;
  for (std::size_t share = 0; share < list_.shares.size(); ++share)
    unserved += totals_[subset * list_.shares.size() + share].unserved;
  return unserved > FEW && unserved * ENTRIES_FOR_EACH > list_.entry_count(subset);
}

}  // namespace sog2d
