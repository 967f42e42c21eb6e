#pragma once

// Dispersion's errors all have one sign, so a plan whose forces are good enough can still bias a
// film's surface tension. A tension here is the virial zz - (xx + yy) / 2.

#include <algorithm>

#include "planning/conditions.h"

namespace sog2d {

/// Of the tension that the tail beyond the given cutoff adds.
constexpr double MOST_TENSION_BIAS = 1e-3;

/// The part of the tension beyond a plan's cutoff that is beyond the given one too.
inline double share_of_tail(double cutoff, double given)
{
  return std::min(1.0, square(cutoff / given));
}

/// The factor by which the force error must stay under the `requested` one, to keep that bound.
double tension_amplification(const Conditions &conditions, double cutoff, double requested);

/// What a bias is measured against if the tail's tension happens to be smaller.
double least_tension(const Conditions &conditions, double cutoff);

}  // namespace sog2d
