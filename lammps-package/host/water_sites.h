#pragma once

#include <vector>

#include "host/water.h"
#include "near/pair_problem.h"
#include "near/roster.h"

namespace LAMMPS_NS::SOG2D {

/// The atoms as a Coulomb sum sees them when oxygens carry their charge on M sites.
class WaterSites : protected Pointers {
 public:
  explicit WaterSites(LAMMPS *lmp) : Pointers(lmp) {}

  /// Finds the hydrogens of the roster's oxygens.
  void enrol(const FourSiteWater &water, const sog2d::Roster &roster);

  /// Three numbers for each atom.
  const double *positions(const FourSiteWater &water);

  /// Empty arrays for what `of_atoms` has arrays for.
  sog2d::PairOutput output_like(const sog2d::PairOutput &of_atoms);

  /// Hands the sites' results to the atoms. Returns an oxygen that felt a force although it lacks a
  /// hydrogen, which ghosts at the rim may, or 0.
  tagint share_out(const FourSiteWater &water, const sog2d::PairOutput &to) const;

  [[nodiscard]] std::size_t bytes() const
  {
    return sog2d::bytes_of(molecules_, positions_, forces_, energies_, virials_);
  }

 private:
  struct Molecule {
    int oxygen;
    FourSiteWater::Hydrogens hydrogens;
  };

  void share_out(const FourSiteWater &water, const std::vector<double> &values, std::size_t each,
                 double *to) const;

  std::vector<Molecule> molecules_;
  std::vector<double> positions_;
  std::vector<double> forces_;
  std::vector<double> energies_;
  std::vector<double> virials_;
};

}  // namespace LAMMPS_NS::SOG2D
