#pragma once

// The time of a step times the number of ranks, in nanoseconds on the core that the constants were
// measured on. They are fixed, so that the same input gets the same plan on every machine.

#include "far/plan.h"
#include "planning/conditions.h"
#include "planning/cutoff_scope.h"

namespace sog2d {

/// The number of ranks to plan for. A few gain nothing by a plan of their own.
int timed_ranks(int ranks, bool is_splitting_seen);

/// Of the far field.
double step_cost(const Plan &plan, const Census &census, int ranks);

/// Of the near field and the ghosts, under conditions that were surveyed at this cutoff.
double near_cost(double cutoff, double given, const Conditions &conditions,
                 const CutoffScope &scope, int ranks);

/// What a sum over pairs costs for each site with so many neighbours inside its longest cutoff,
/// beside what its terms do; and what one term adds, with so many inside its own.
double cost_of_sum(double neighbors);
double cost_of_term(double neighbors);

/// Of one stray and one site of a cluster, and the most such pairs that a plan may have.
constexpr double STRAY_PAIR_COST = 0.55;
constexpr double MOST_STRAY_PAIRS = 1e10;

/// With each other, and with all other sites and probed points.
double stray_pairs(double strays, const Census &census);

/// The length of at least `least` that FFTW transforms fastest.
int good_fft_length(int least);

/// The number of waves that the direct long-range solver takes, of each opposite pair one.
double wave_count(double max_wave, const Cell &cell);

}  // namespace sog2d
