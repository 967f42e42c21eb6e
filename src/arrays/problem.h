#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "arrays/upright_box.h"
#include "sog2d.h"
#include "support/communicator.h"
#include "walls/walls.h"

namespace sog2d {

using AtomPair = std::array<std::int64_t, 2>;

/// What all ranks were given, checked and turned upright.
struct Problem {
  /// Collective. Throws a Refusal. The arrays keep their memory from one problem to the next.
  void read(const sog2d_problem &given, const UprightBox &box, const Communicator &comm);

  /// About the distance between charges, if they filled the cell and their spans evenly. There must
  /// be some.
  [[nodiscard]] double spacing() const;
  /// Between typical charges at that distance.
  [[nodiscard]] double unit_force() const { return square(rms_charge / spacing()); }

  Cell cell;
  double accuracy = 0;
  Walls walls;
  double voltage = 0;
  std::vector<Vec3> positions;
  std::vector<double> charges;
  std::vector<Vec3> targets;
  std::vector<AtomPair> excluded;
  std::size_t first_atom = 0;  ///< of those that this rank gave, like the next
  std::size_t first_target = 0;

  std::size_t charged = 0;  ///< how many atoms are; the rest is of those
  double rms_charge = 0;
  double least_charge = 0;
  Region extent;
  /// Along the open axes. Those of a wire or a cluster take no account of a few that are far out.
  Vec3 spans{};
  double furthest = 0;  ///< the largest coordinate of any atom, on which rounding depends
};

/// Throws a Refusal unless the ranks have given the same cell, walls and accuracy, and arrays to go
/// with their counts. Collective.
Box box_of(const sog2d_problem &given, const Communicator &comm);

/// Throws a Refusal if each rank cannot have so many bytes. Collective.
void require_memory(double bytes, const Communicator &comm);
/// About what is taken for each of them, whatever the mesh.
double bytes_for(double atoms, double targets, double excluded);

}  // namespace sog2d
