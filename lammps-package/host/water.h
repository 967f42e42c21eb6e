#pragma once

#include <array>
#include <optional>

#include "pair.h"
#include "pointers.h"
#include "support/geometry.h"

namespace LAMMPS_NS::SOG2D {

/// The geometry of four-site water, whose oxygens carry their charge on a massless M site.
class FourSiteWater : protected Pointers {
 public:
  /// Reads it from a TIP4P pair style, and from the bond and angle styles.
  FourSiteWater(LAMMPS *lmp, Pair &pair);

  [[nodiscard]] int oxygen_type() const { return oxygen_type_; }
  [[nodiscard]] double site_distance() const { return site_distance_; }

  /// Makes ghost atoms include the hydrogens of every M site within `cutoff`. The pair styles ask
  /// for that too, but in a way that `comm_modify mode multi` ignores.
  void require_ghosts(double cutoff) const;

  using Hydrogens = std::array<int, 2>;
  static constexpr Hydrogens NO_HYDROGENS{-1, -1};

  /// NO_HYDROGENS if this rank lacks one.
  [[nodiscard]] Hydrogens hydrogens_of(int oxygen) const;

  /// From the oxygen to M, or nothing without hydrogens.
  [[nodiscard]] sog2d::Vec3 shift_to_m(int oxygen, const Hydrogens &hydrogens) const;

  /// Calls take(atom, share) for each atom that a site's force, energy or virial goes back to.
  template <typename Take>
  void share_out(int carrier, const Hydrogens &hydrogens, const Take &take) const
  {
    if (hydrogens[0] < 0) return take(carrier, 1.0);
    take(carrier, 1 - 2 * hydrogen_share_);
    for (const int hydrogen : hydrogens) take(hydrogen, hydrogen_share_);
  }

  /// Stops all ranks if any has an oxygen ID to complain of, and not 0. Collective.
  void refuse_broken_molecule(tagint oxygen_id) const;

 private:
  int oxygen_type_;
  int hydrogen_type_;
  double site_distance_;
  double bond_length_ = 0;
  double hydrogen_share_ = 0;
};

}  // namespace LAMMPS_NS::SOG2D
