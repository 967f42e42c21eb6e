#pragma once

#include <vector>

#include "electrode/overlaps.h"
#include "kspace/kspace_sog2d.h"
#include "kspace/near_potentials.h"

namespace LAMMPS_NS::SOG2D {

/// How the electrodes feel the electrolyte and each other, for one run. All methods are collective.
class Couplings : protected Pointers {
 public:
  Couplings(LAMMPS *lmp, KSpaceSOG2D &solver, const ElectrodeOptions &options,
            const ElectrodeAtoms &atoms);

  /// Must come first in a step.
  std::vector<double> potentials_from_electrolyte();
  /// Leaves these charges on the atoms.
  std::vector<double> potentials_from(const std::vector<double> &charges);

  /// All that Gaussians have over the point charges of the pair and kspace styles.
  sog2d::PairTotals add_forces(const sog2d::PairOutput &output);

  [[nodiscard]] std::size_t bytes() const;

 private:
  /// The three parts of the potential from some sources.
  struct Source {
    Probing probing;
    NearPotentials near;
    Overlaps overlaps;
  };

  [[nodiscard]] Source source(const Probing &probing) const;
  std::vector<double> potentials_from(Source &source, sog2d::Sampling sampling);

  KSpaceSOG2D &solver_;
  const ElectrodeAtoms &atoms_;
  bool has_own_types_;
  Source electrolyte_;
  Source electrodes_;
  Overlaps within_electrodes_;
  std::vector<double> of_atoms_;
};

}  // namespace LAMMPS_NS::SOG2D
