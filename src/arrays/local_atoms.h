#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "arrays/problem.h"
#include "atoms/atoms.h"
#include "mesh/strips.h"

namespace sog2d {

/// This rank's atoms and their ghosts, from the atoms of all ranks. Each rank has one of the
/// Strips. From frame to frame they keep their numbering for as long as the lists of pairs hold.
class LocalAtoms {
 public:
  /// In units of reach(), where there is one.
  static constexpr double SKIN = 0.15;

  explicit LocalAtoms(const Communicator &comm) : rank_(comm.rank()), ranks_(comm.size()) {}

  /// Images and other points need `all_ghosts`, and not only those whose pairs this rank takes.
  void follow(const Problem &problem, double cutoff, bool all_ghosts);

  /// They have no topology.
  [[nodiscard]] Atoms atoms() const;
  [[nodiscard]] const std::vector<char> &taken_ghosts() const { return taken_; }
  [[nodiscard]] const Vec3 &position(int i) const { return x_[i]; }
  /// Where one of all ranks' atoms was when they were numbered.
  [[nodiscard]] const Vec3 &listed_at(std::size_t atom) const { return listed_[atom]; }
  /// The cutoff, or the width of the cell if that is less.
  [[nodiscard]] double reach() const { return std::min(cutoff_, cell_.narrowest()); }
  /// What the strips share out, if the axis that they cut is open.
  [[nodiscard]] const Interval &shared_span() const { return extent_[Strips::axis_of(cell_)]; }

  /// Moves a point into the cell, and returns whether it is this rank's.
  bool takes(Vec3 &point) const;

 private:
  /// How far the atoms have moved.
  struct Moves {
    double since_numbered;
    double since_last;
  };

  Moves move(const Problem &problem);
  void number(bool all_ghosts);
  void list_ghosts(bool all_ghosts);
  /// Of the cell, and along open axes of the extent.
  [[nodiscard]] Vec3 fractions(const Vec3 &point) const;
  [[nodiscard]] int rank_at(const Vec3 &fractions) const;

  int rank_, ranks_;
  Cell cell_;
  double cutoff_ = 0;
  double skin_ = 0;
  bool has_all_ghosts_ = false;
  Numbering numbering_{0, 0, true};

  // Of all ranks' atoms.
  std::vector<Vec3> now_, listed_;
  std::vector<std::array<std::int64_t, 3>> wraps_;
  Region extent_;  // no side is shorter than the cutoff

  int owned_ = 0;
  std::vector<std::int64_t> ids_, images_;
  std::vector<Vec3> shifts_;  // of the ghosts
  std::vector<char> taken_;
  std::vector<Vec3> x_;
  std::vector<double> q_;
  std::vector<int> ones_;  // the types, and the groups
};

}  // namespace sog2d
