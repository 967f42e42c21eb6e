#include "planning/trials.h"

#include "splitting/ewald_splitting.h"
#include "splitting/fitted_series.h"
#include "splitting/u_series.h"

namespace sog2d {
namespace {

std::vector<SplittingTrial> at_three_shares(const SplittingSource &source)
{
  return {{source, 0.15}, {source, 0.35}, {source, 0.6}};
}

/// One that reaches any accuracy, with a near field for a table.
SplittingSource plain_source(double cutoff, Law law)
{
  if (law == Law::COULOMB) return u_series_source(cutoff);
  return [ewald = ewald_source(cutoff, 0, law)](const ResidualPrice &price) {
    Splitting splitting = ewald(price);
    splitting.ewald_alpha = 0;
    return splitting;
  };
}

}  // namespace

std::vector<SplittingTrial> u_series_trials(double cutoff, const Census &census, Law law)
{
  std::vector<SplittingTrial> trials = at_three_shares(plain_source(cutoff, law));
  // The fit balances residual and mesh by itself, so one share will do. Its spectrum has lobes past
  // the band, which the error model averages over; a narrow cell has too few waves for that.
  if (!census.is_narrow(cutoff)) trials.push_back({fitted_source(cutoff, law), 0.25});
  return trials;
}

std::vector<SplittingTrial> brief_trials(double cutoff, Law law)
{
  return {{plain_source(cutoff, law), 0.35}};
}

std::vector<SplittingTrial> likeliest_trial(double cutoff, const Census &census, Law law)
{
  if (census.is_narrow(cutoff)) return brief_trials(cutoff, law);
  return {{fitted_source(cutoff, law), 0.25}};
}

std::vector<SplittingTrial> yardstick_trials(double cutoff, const Census &census, Law law)
{
  constexpr double MANY_SITES = 5000;  // enough for a coarser mesh to repay the fit
  std::vector<SplittingTrial> trials = brief_trials(cutoff, law);
  if (census.count > MANY_SITES && !census.is_narrow(cutoff))
    trials.push_back({fitted_source(cutoff, law), 0.25});
  return trials;
}

std::vector<SplittingTrial> ewald_trials(double cutoff, double alpha, Law law)
{
  return at_three_shares(ewald_source(cutoff, alpha, law));
}

std::vector<SplittingTrial> only_trial(const Splitting &splitting)
{
  return {{[splitting](const ResidualPrice &) { return splitting; }}};
}

}  // namespace sog2d
