#pragma once

#include "atoms/group_pairs.h"
#include "electrode/electrode_atoms.h"
#include "near/pair_problem.h"

namespace sog2d {

/// The pairs that are so close that it matters that electrode atoms are Gaussians, and not points.
class Overlaps {
 public:
  /// No overlap counts beyond the `longest_reach`.
  Overlaps(const SensorGroups &groups, const ElectrodeAtoms &electrode_atoms, double longest_reach);

  /// At this rank's sensors.
  void add_potentials(const Atoms &atoms, double *potentials);

  /// What they add to the forces and tallies of point charges.
  PairTotals add_forces(const Atoms &atoms, double coulomb_constant, const AtomOutput &output);

  [[nodiscard]] std::size_t bytes() const { return pairs_.bytes(); }

 private:
  /// For unit charges, of which i is owned.
  struct Overlap {
    int i, j;
    Vec3 offset;
    double excess;
    double force_over_r;  // if it was asked for
  };

  template <typename Use>
  void for_each(const Atoms &atoms, bool needs_forces, const Use &use);

  const ElectrodeAtoms &electrode_atoms_;
  GroupPairs pairs_;
  double reach_ = 0;
  PerThread<std::vector<Overlap>> found_;
};

}  // namespace sog2d
