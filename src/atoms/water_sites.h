#pragma once

#include <cstdint>
#include <vector>

#include "atoms/four_site_water.h"
#include "near/pair_problem.h"
#include "near/pair_selection.h"
#include "support/per_thread.h"

namespace sog2d {

/// The atoms as a Coulomb sum sees them when oxygens carry their charge on M sites.
class WaterSites {
 public:
  /// Finds the hydrogens of the selection's oxygens.
  void select(const Atoms &atoms, const PairSelection &selection);

  /// Three numbers for each atom.
  const double *positions(const Atoms &atoms);

  /// Empty arrays for what `of_atoms` has arrays for. Call after positions().
  AtomOutput output_like(const AtomOutput &of_atoms);

  /// Hands the sites' results to the atoms. Returns the ID of an oxygen that felt a force although
  /// it lacks a hydrogen, which ghosts at the rim may, or 0.
  std::int64_t share_out(const Atoms &atoms, const AtomOutput &to) const;

  [[nodiscard]] std::size_t bytes() const
  {
    return bytes_of(molecules_, positions_, forces_, energies_, virials_) + collector_.bytes();
  }

 private:
  struct Molecule {
    int oxygen;
    FourSiteWater::Hydrogens hydrogens;
  };

  template <typename Use>
  void for_each_molecule(const Use &use) const;
  void share_out(const FourSiteWater &water, const std::vector<double> &values, std::size_t each,
                 double *to) const;

  std::vector<Molecule> molecules_;
  Collector<Molecule> collector_;
  std::vector<double> positions_;
  std::vector<double> forces_;
  std::vector<double> energies_;
  std::vector<double> virials_;
};

}  // namespace sog2d
