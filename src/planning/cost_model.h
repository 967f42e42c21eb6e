#pragma once

// The time of a step, in nanoseconds on the core that the constants were measured on. They are
// fixed, so that the same input gets the same plan on every machine and number of ranks.

#include "far/plan.h"
#include "planning/census.h"

namespace sog2d {

double step_cost(const Plan &plan, const Census &census);

/// Of one stray and one site of a cluster, and the most such pairs that a plan may have.
constexpr double STRAY_PAIR_COST = 2;
constexpr double MOST_STRAY_PAIRS = 1e10;

/// With each other, and with all other sites and probed points.
double stray_pairs(double strays, const Census &census);

enum class Values { REAL, COMPLEX };

/// The length of at least `least` that FFTW transforms fastest.
int good_fft_length(int least, Values values);

/// The number of waves that the direct long-range solver takes, of each opposite pair one.
double wave_count(double max_wave, const Cell &cell);

}  // namespace sog2d
