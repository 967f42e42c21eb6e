#pragma once

// Spreading charges to a mesh, and its adjoint, gathering fields from it.

#include <array>
#include <cstddef>

#include "mesh/piece.h"
#include "mesh/window.h"
#include "support/geometry.h"
#include "support/span.h"

namespace sog2d {

constexpr int MOST_CHEBYSHEV_ORDERS = 96;

/// A wider one is for errors close to the rounding of single precision, and is no faster in that.
constexpr int WIDEST_SINGLE_WINDOW = 8;

/// A site on the mesh: the first point that it touches, and where it lies in its cell, from -1
/// to 1. With Chebyshev layers, the cell in z is the whole slab.
struct Placement {
  Vec3 t;
  std::array<int, 3> first;
  int site = 0;  ///< placements may be in another order than the sites
};

/// In the order of the mesh, the sites may be all over memory.
template <typename Record>
[[gnu::always_inline]] inline void prefetch_ahead(Span<const Placement> placements, std::size_t now,
                                                  Span<Record> records)
{
  constexpr std::size_t AHEAD = 16;
  if (now + AHEAD < placements.size()) __builtin_prefetch(&records[placements[now + AHEAD].site]);
}

struct Stencil {
  /// Vector loops run past the end of a row by fewer than this many values, with zero weight.
  static constexpr std::size_t OVERHANG = 8;

  const Window *window = nullptr;
  int chebyshev_orders = 0;  ///< planes hold the weights of T_n(z); 0 where z uses the window too

  std::array<int, 3> origin{};  ///< the mesh point stored first; x runs fastest
  std::ptrdiff_t row_stride = 0;
  std::ptrdiff_t plane_stride = 0;

  /// The gradient of each t, which has no part along an earlier axis.
  std::array<Vec3, 3> t_per_length{};
};

/// The weights have the precision of the mesh.
void spread(const Stencil &stencil, Span<const Placement> placements, Span<const Site> sites,
            MeshValues mesh);

/// Adds the potential, and minus its gradient, to `fields`.
void gather(const Stencil &stencil, Span<const Placement> placements, MeshValues mesh,
            Span<Field> fields);

}  // namespace sog2d
