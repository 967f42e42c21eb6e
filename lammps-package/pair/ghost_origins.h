#pragma once

#include <array>
#include <vector>

#include "host/neighboring.h"
#include "pair.h"
#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// With newton on, a pair of an owned atom and a ghost appears twice, and must be taken once. All
/// subdomains and their images are numbered in the order of their places, and a rank takes the
/// ghosts that come from a later one. That is half of its surroundings, and is exact where
/// positions would be rounded.
class GhostOrigins : protected Pointers {
 public:
  /// The doubles that a ghost's origin takes.
  static constexpr int SIZE = 1;

  explicit GhostOrigins(LAMMPS *lmp) : Pointers(lmp) {}

  /// Undoes `comm_modify reduce/multi`, which leaves out ghosts that only LAMMPS's lists can spare.
  void init();

  /// For each ghost, whether this rank takes its pairs. `messenger` must pass its forward
  /// communication on to pack() and unpack(). Collective.
  const std::vector<char> &taken(Pair &messenger);
  int pack(int count, const int *atoms, double *buffer, const int *images) const;
  void unpack(int count, int first, const double *buffer);

 private:
  void number_subdomain();

  sog2d::Numbering numbering_;
  // These are whole numbers, below 2^53.
  double own_ = 0;
  std::array<double, 3> per_image_{};
  std::vector<double> origins_;  // of each ghost
  std::vector<char> taken_;
};

}  // namespace LAMMPS_NS::SOG2D
