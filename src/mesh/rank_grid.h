#pragma once

// Which ranks take part in the transform of a mesh. A small one is faster on a few, since each rank
// exchanges messages with all others in its layer.

#include <array>

#include "mesh/brick.h"
#include "mesh/decomposition.h"
#include "support/geometry.h"

namespace sog2d {

/// In nanoseconds, on a fast network or within a node. Like the other costs they are fixed, so that
/// no plan depends on a timing.
constexpr double LATENCY = 1000;
constexpr double COST_OF_MESSAGE = 250;  ///< at each end
constexpr double COST_OF_BYTE = 0.2;

struct TransformShape {
  Index3 size{};
  std::array<int, 2> lengths{};  ///< in x and y, which zeros pad the size to
  int waves_in_x = 0;            ///< that are kept
  int window_width = 0;
  bool has_layers = false;  ///< so that each site touches all planes
};

/// The planes are shared among `stacked` layers of ranks. In each, so many ranks transform rows in
/// x, and so many lines in y. Unless they are stacked, the latter have whole columns too.
struct RankGrid {
  int rows = 1;
  int lines = 1;
  int stacked = 1;
  double delay = 0;  ///< of a pass, over one that all ranks share evenly and with no messages
};

RankGrid fastest_rank_grid(const TransformShape &shape, int ranks);

/// Into how many parts so many ranks would best cut each of three lengths. These are not whole.
Vec3 even_cuts(const Vec3 &lengths, int ranks);

/// What one rank holds after each exchange, which may be nothing.
struct TransformBricks {
  Brick rows;     ///< of points
  Brick lines;    ///< of waves in x
  Brick columns;  ///< whose axes are the waves in y, those in x, and z
};

/// Gives each rank rows that lie near its subdomain. Collective.
TransformBricks bricks_of_rank(const TransformShape &shape, const RankGrid &grid,
                               const Decomposition &decomposition);

}  // namespace sog2d
