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

}  // namespace

void PairSum::keep_list(const std::vector<double> &cutoffs, const double *x)
{
  if (is_listed_ && cutoffs == listed_cutoffs_ && !search_.has_drifted(x)) return;
  is_listed_ = singles_.is_laid_out = doubles_.is_laid_out = false;
  pair_count_.reset();
  std::vector<double> reaches = cutoffs;
  for (double &reach : reaches) reach += selection_.skin;
  search_.fill(list_, selection_, x, reaches);
  is_listed_ = true;
  listed_cutoffs_ = cutoffs;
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
PairTotals PairSum::add_rows(Packing<Real> &packing, Span<const Interactions> of_subsets,
                             const Particles &particles, const AtomOutput &output)
{
  PackedSites<Real> &sites = packing.sites;
  PairTotals totals;
  bool is_filled = false;
  for (std::size_t subset = 0; subset < of_subsets.size(); ++subset) {
    const Interactions &interactions = of_subsets[subset];
    if (list_.subsets[subset].rows.empty() || needs_plain_loop(interactions)) continue;
    if (!packing.is_laid_out) sites.lay_out(list_);
    if (!is_filled) sites.fill(list_, particles, output);
    packing.is_laid_out = is_filled = true;
    if (interactions.short_range)
      sites.coefficients[subset].follow(*interactions.short_range, list_, selection_, subset);
    if (interactions.weights() != Weights::NONE)
      sites.fill_weights(list_, particles, interactions.weights());
    const PairTotals its = run_kernel(list_, subset, interactions, output, sites);
    totals.add(its), unserved_[subset] = its.unserved;
  }
  if (is_filled)
    sites.add_to(output, list_,
                 selection_.ghosts_are_shared ? selection_.owned : selection_.classes.size());
  return totals;
}

PairTotals PairSum::add(Span<const Interactions> of_subsets, const Particles &particles,
                        const AtomOutput &output, Precision precision)
{
  PairTotals totals;
  unserved_.assign(of_subsets.size(), 0);
  if (!keep_list(of_subsets, particles.x)) return totals;
  for (std::size_t subset = 0; subset < of_subsets.size() && !output.potentials; ++subset) {
    const PlainLoop plain(list_, selection_, subset, of_subsets[subset], particles);
    totals.add(plain.add_bonded(output));
    if (needs_plain_loop(of_subsets[subset])) totals.add(plain.add_unbonded(output));
  }
  if (precision == Precision::SINGLE &&
      fits_single_precision(*std::max_element(cutoffs_.begin(), cutoffs_.end())))
    totals.add(add_rows(singles_, of_subsets, particles, output));
  else
    totals.add(add_rows(doubles_, of_subsets, particles, output));
  return totals;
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
  return subset < unserved_.size() && unserved_[subset] > FEW &&
         unserved_[subset] * ENTRIES_FOR_EACH > list_.subsets[subset].entries.size();
}

}  // namespace sog2d
