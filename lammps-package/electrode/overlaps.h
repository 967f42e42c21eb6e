#pragma once

#include "electrode/electrode_atoms.h"
#include "host/group_pairs.h"
#include "near/pair_problem.h"

namespace LAMMPS_NS::SOG2D {

/// The pairs that are so close that it matters that electrode atoms are Gaussians, and not points.
class Overlaps : protected Pointers {
 public:
  /// `water` is null if there is none.
  Overlaps(LAMMPS *lmp, const Probing &probing, const ElectrodeAtoms &atoms,
           const FourSiteWater *water);

  /// No overlap counts beyond this.
  static double longest_reach(const LAMMPS &lmp);

  /// At this rank's sensors.
  void add_potentials(double *potentials);

  /// What they add to the forces and tallies of the pair style's point charges.
  sog2d::PairTotals add_forces(const sog2d::PairOutput &output);

  [[nodiscard]] std::size_t bytes() const { return pairs_.bytes(); }

 private:
  template <typename Use>
  void for_each(const Use &use);

  const ElectrodeAtoms &atoms_;
  const FourSiteWater *water_;
  GroupPairs pairs_;
  double reach_ = 0;
};

}  // namespace LAMMPS_NS::SOG2D
