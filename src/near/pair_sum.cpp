#include "near/pair_sum.h"

#include "near/kernel.h"
#include "near/plain_loop.h"

namespace sog2d {
namespace {

/// Whether the powers of r stay in the range of a float, which they do not in units such as metres.
bool fits_single_precision(double cutoff)
{
  return cutoff > 0.1 && cutoff < 1e4;
}

}  // namespace

void PairSum::keep_list(double cutoff, const double *x)
{
  if (is_listed_ && cutoff == listed_cutoff_ && !search_.has_drifted(x)) return;
  is_listed_ = singles_.is_laid_out = doubles_.is_laid_out = false;
  pair_count_.reset();
  search_.fill(list_, selection_, x, cutoff + selection_.skin);
  is_listed_ = true;
  listed_cutoff_ = cutoff;
}

template <typename Real>
PairTotals PairSum::add_rows(Packing<Real> &packing, const Interactions &interactions,
                             const Particles &particles, const AtomOutput &output)
{
  if (list_.rows.empty()) return {};
  if (!packing.is_laid_out) packing.sites.lay_out(list_);
  packing.is_laid_out = true;
  if (interactions.short_range)
    packing.sites.coefficients.follow(*interactions.short_range, list_, selection_);
  packing.sites.fill(list_, particles, output);
  const PairTotals totals = run_kernel(list_, interactions, output, packing.sites);
  packing.sites.add_to(output, list_,
                       selection_.ghosts_are_shared ? selection_.owned : selection_.classes.size());
  return totals;
}

PairTotals PairSum::add(const Interactions &interactions, const Particles &particles,
                        const AtomOutput &output, Precision precision)
{
  const double cutoff = interactions.cutoff();
  if (cutoff == 0) return {};
  keep_list(cutoff, particles.x);
  const PlainLoop plain(list_, selection_, interactions, particles);
  PairTotals totals = output.potentials ? PairTotals() : plain.add_bonded(output);
  if (interactions.short_range && interactions.short_range->scales_coulomb())
    totals.add(plain.add_unbonded(output));
  else if (precision == Precision::SINGLE && fits_single_precision(cutoff))
    totals.add(add_rows(singles_, interactions, particles, output));
  else
    totals.add(add_rows(doubles_, interactions, particles, output));
  return totals;
}

void PairSum::tell(const Interactions &interactions, const Particles &particles,
                   const PairListener &listener)
{
  if (interactions.cutoff() == 0) return;
  keep_list(interactions.cutoff(), particles.x);
  PlainLoop(list_, selection_, interactions, particles).tell(listener);
}

}  // namespace sog2d
