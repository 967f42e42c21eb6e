#pragma once

#include <vector>

#include "atoms/near_potentials.h"
#include "electrode/overlaps.h"
#include "solver/solver.h"

namespace sog2d {

/// How the electrodes feel the electrolyte and each other, for one run. All methods are collective.
class Couplings {
 public:
  Couplings(Solver &solver, const ElectrodeSetup &setup, const ElectrodeAtoms &electrode_atoms,
            double longest_reach);

  /// Must come first in a step.
  std::vector<double> potentials_from_electrolyte(const Atoms &atoms);
  /// The atoms must have these charges.
  std::vector<double> potentials_from(const Atoms &atoms, const std::vector<double> &charges);

  /// All that Gaussians have over the solver's point charges.
  PairTotals add_forces(const Atoms &atoms, const AtomOutput &output, bool includes_resting);

  [[nodiscard]] std::size_t bytes() const;

 private:
  /// The three parts of the potential from some sources.
  struct Source {
    Source(const SensorGroups &of, const ElectrodeAtoms &electrode_atoms, double longest_reach)
        : groups(of), near(of, of.inverts_sources), overlaps(of, electrode_atoms, longest_reach)
    {
    }

    SensorGroups groups;
    NearPotentials near;
    Overlaps overlaps;
  };

  std::vector<double> potentials_from(const Atoms &atoms, Source &source, Precision precision);

  Solver &solver_;
  const ElectrodeAtoms &electrode_atoms_;
  bool has_own_types_;
  Source electrolyte_;
  Source electrodes_;
  Overlaps within_electrodes_;
  std::vector<double> of_atoms_;
};

}  // namespace sog2d
