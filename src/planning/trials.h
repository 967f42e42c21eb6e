#pragma once

// The splittings among which the planner chooses.

#include <vector>

#include "planning/census.h"
#include "splitting/splitting.h"

namespace sog2d {

/// A kind of splitting to try, and the share of the goal's variance that its residual may take.
struct SplittingTrial {
  SplittingSource source;
  double share = 1;
};

std::vector<SplittingTrial> u_series_trials(double cutoff, const Census &census,
                                            Law law = Law::COULOMB);
/// One, which is quickly found.
std::vector<SplittingTrial> brief_trials(double cutoff, Law law);
/// The one that most plans end up with, to compare cutoffs by.
std::vector<SplittingTrial> likeliest_trial(double cutoff, const Census &census, Law law);
/// Fewer, for a plan that is hardly ever run.
std::vector<SplittingTrial> yardstick_trials(double cutoff, const Census &census, Law law);
/// `alpha` is 0 to have it chosen.
std::vector<SplittingTrial> ewald_trials(double cutoff, double alpha = 0, Law law = Law::COULOMB);
std::vector<SplittingTrial> only_trial(const Splitting &splitting);

}  // namespace sog2d
