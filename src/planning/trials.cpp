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

}  // namespace

std::vector<SplittingTrial> u_series_trials(double cutoff, const Census &census)
{
  std::vector<SplittingTrial> trials = at_three_shares(u_series_source(cutoff));
  // The fit balances residual and mesh by itself, so one share will do. Its spectrum has lobes past
  // the band, which the error model averages over; a narrow cell has too few waves for that.
  if (!census.is_narrow(cutoff)) trials.push_back({fitted_source(cutoff), 0.25});
  return trials;
}

std::vector<SplittingTrial> yardstick_trials(double cutoff, const Census &census)
{
  constexpr double MANY_SITES = 5000;  // enough for a coarser mesh to repay the fit
  std::vector<SplittingTrial> trials{{u_series_source(cutoff), 0.35}};
  if (census.count > MANY_SITES && !census.is_narrow(cutoff))
    trials.push_back({fitted_source(cutoff), 0.25});
  return trials;
}

std::vector<SplittingTrial> ewald_trials(double cutoff, double alpha)
{
  return at_three_shares(ewald_source(cutoff, alpha));
}

std::vector<SplittingTrial> only_trial(const Splitting &splitting)
{
  return {{[splitting](const ResidualPrice &) { return splitting; }}};
}

}  // namespace sog2d
