#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "atoms/atoms.h"

namespace sog2d {

/// Water whose oxygens carry their charge on a massless M site. The host finds the hydrogens.
class FourSiteWater {
 public:
  using Hydrogens = std::array<int, 2>;
  static constexpr Hydrogens NO_HYDROGENS{-1, -1};

  virtual ~FourSiteWater() = default;

  /// NO_HYDROGENS if this rank lacks one.
  [[nodiscard]] virtual Hydrogens hydrogens_of(int oxygen) const = 0;
  /// The cause and the remedy, if an oxygen that is in use has none.
  [[nodiscard]] virtual std::string describe_broken(std::int64_t oxygen_id) const = 0;

  /// From the oxygen to M, or nothing without hydrogens.
  [[nodiscard]] Vec3 shift_to_m(const Atoms &atoms, int oxygen, const Hydrogens &hydrogens) const
  {
    Vec3 shift{};
    if (hydrogens[0] < 0) return shift;
    const double *o = atoms.position(oxygen);
    const double *one = atoms.position(hydrogens[0]), *other = atoms.position(hydrogens[1]);
    for (int c = 0; c < 3; ++c) shift[c] = hydrogen_share * ((one[c] - o[c]) + (other[c] - o[c]));
    return shift;
  }

  /// Calls take(atom, share) for each atom that a site's force, energy or virial goes back to.
  template <typename Take>
  void share_out(int carrier, const Hydrogens &hydrogens, const Take &take) const
  {
    if (hydrogens[0] < 0) return take(carrier, 1.0);
    take(carrier, 1 - 2 * hydrogen_share);
    for (const int hydrogen : hydrogens) take(hydrogen, hydrogen_share);
  }

  int oxygen_type = 0;
  double site_distance = 0;
  double hydrogen_share = 0;  ///< the weight of each in the position of M
};

}  // namespace sog2d
