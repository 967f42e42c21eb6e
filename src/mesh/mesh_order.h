#pragma once

#include <cstddef>
#include <vector>

#include "mesh/stencil.h"

namespace sog2d {

/// Keeps placements in an order that sweeps a large mesh once, so that the rows in use stay in
/// the cache.
class MeshOrder {
 public:
  /// Sorts only if the order has decayed, as it does when the host renumbers its atoms.
  void restore(const Brick &touched, std::vector<Placement> &placements);

  [[nodiscard]] std::size_t bytes() const { return bytes_of(starts_, sorted_); }

 private:
  std::vector<std::size_t> starts_;
  std::vector<Placement> sorted_;
};

}  // namespace sog2d
