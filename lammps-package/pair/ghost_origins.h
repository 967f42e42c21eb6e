#pragma once

#include <array>
#include <vector>

#include "host/neighboring.h"
#include "pair.h"
#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// With newton on, a pair of an owned atom and a ghost appears twice, and must be taken once. The
/// choice is by the ghost's owner and image, which are exact where positions would be rounded.
class GhostOrigins : protected Pointers {
 public:
  /// The rank, and the image in x, y and z.
  using Origin = std::array<int, 4>;
  static constexpr int SIZE = 4;

  explicit GhostOrigins(LAMMPS *lmp) : Pointers(lmp) {}

  /// Undoes `comm_modify reduce/multi`, which leaves out ghosts that only LAMMPS's lists can spare.
  void init();

  /// For each ghost, whether this rank takes its pairs. `messenger` must pass its forward
  /// communication on to pack() and unpack(). Collective.
  const std::vector<char> &taken(Pair &messenger);
  int pack(int count, const int *atoms, double *buffer, const int *images) const;
  void unpack(int count, int first, const double *buffer);

 private:
  sog2d::Numbering numbering_;
  std::vector<Origin> origins_;  // of each ghost
  std::vector<char> taken_;
};

}  // namespace LAMMPS_NS::SOG2D
