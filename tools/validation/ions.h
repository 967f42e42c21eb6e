#pragma once

#include <cstdint>
#include <vector>

#include "control/probes.h"

namespace sog2d::studies {

/// A square cell, and the height that the ions fill, centred on z = 0.
struct Box {
  double side;
  double height;
};

/// A neutral set of unit charges at random places, and the sample on which errors are measured.
struct Ions {
  /// `count` must be even.
  Ions(const Box &filled, int count, int sampled, unsigned seed = 1);

  [[nodiscard]] Cell cell() const { return {box.side, box.side, 0}; }
  [[nodiscard]] Charges charges() const { return {cell(), sites, ids, {}}; }

  Box box;
  std::vector<Site> sites;
  std::vector<std::uint64_t> ids;
  std::vector<Probe> probes;
};

}  // namespace sog2d::studies
