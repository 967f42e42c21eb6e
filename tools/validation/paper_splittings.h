#pragma once

// The splittings of Gao et al., arXiv:2412.04595.

#include "splitting/u_series.h"

namespace sog2d::studies {

constexpr int PAPER_ROWS = 6;

/// The paper states no cutoff for most of section 5. This one gives the values of eta that it
/// pairs with each number of mid-range Gaussians.
constexpr double PAPER_CUTOFF = 10;

/// A row of the paper's table 1 as printed, counting from 1.
const USeries &printed_series(int row);

/// The root of the continuity conditions, for the row's b, that lies nearest to the printed one.
USeries solved_series(int row);

Splitting paper_splitting(int row, double cutoff = PAPER_CUTOFF);

/// For the high-density case the paper gives b alone. This takes the smallest root whose force
/// error is within twice the least that b allows.
Splitting high_density_splitting(double cutoff);

}  // namespace sog2d::studies
