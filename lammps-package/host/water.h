#pragma once

#include <cmath>

#include "atoms/four_site_water.h"
#include "pair.h"
#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// TIP4P water, whose hydrogens have the two atom IDs after their oxygen's.
class HostWater : public sog2d::FourSiteWater, protected Pointers {
 public:
  /// Reads its shape from a TIP4P pair style, and from the bond and angle styles.
  HostWater(LAMMPS *lmp, Pair &pair);
  ~HostWater() noexcept override = default;  // which that of Pointers need not be

  /// Makes ghost atoms include the hydrogens of every M site within `cutoff`. The pair styles ask
  /// for that too, but in a way that `comm_modify mode multi` ignores.
  void require_ghosts(double cutoff) const;

  /// How much further than a cutoff between M sites the ghosts must reach.
  [[nodiscard]] double ghost_margin() const { return 2 * std::abs(site_distance) + bond_length_; }

  [[nodiscard]] Hydrogens hydrogens_of(int oxygen) const override;
  [[nodiscard]] std::string describe_broken(std::int64_t oxygen_id) const override;

 private:
  int hydrogen_type_;
  double bond_length_ = 0;
};

}  // namespace LAMMPS_NS::SOG2D
