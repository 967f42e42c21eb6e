#pragma once

// Planar walls of another permittivity, and the image charges that stand in for them.

#include <array>
#include <vector>

#include "support/cell.h"
#include "support/span.h"

namespace sog2d {

/// A net charge that is only rounding counts as none: strong contrasts would magnify it. The
/// `weight` is the sum of the charges' sizes.
inline Multipoles without_rounding(Multipoles multipoles, double weight)
{
  if (std::abs(multipoles.charge) <= 1e-13 * weight) multipoles.charge = 0;
  return multipoles;
}

/// A charge q at z has an image strength * q at side * z + offset.
struct Image {
  static constexpr double MIRRORED = -1;
  static constexpr double SHIFTED = 1;

  double side;
  double offset;
  double strength;
  bool is_below;

  [[nodiscard]] Site of(const Site &site) const
  {
    return {site.x, site.y, side * site.z + offset, strength * site.q};
  }

  /// How near in z the images of some heights come to those heights.
  [[nodiscard]] double distance_from(const Interval &heights) const
  {
    const double one = side * heights.low + offset, other = side * heights.high + offset;
    return is_below ? heights.low - std::max(one, other) : std::min(one, other) - heights.high;
  }
};

/// The mean over the plane of some images' potential, for a cell of unit area. Between two charges,
/// with heights z and z' above the origin, it is constant + linear (z + z') + product z z'.
struct Sheets {
  double origin = 0;
  double constant = 0;
  double linear = 0;
  double product = 0;

  /// The multipoles are about the origin.
  [[nodiscard]] Field at(double z, const Multipoles &sources) const
  {
    const double slope = linear * sources.charge + product * sources.dipole;
    return {{0, 0, -slope},
            constant * sources.charge + linear * sources.dipole + slope * (z - origin)};
  }
};

struct Walls {
  Interval gap = Interval::everything();
  /// The strength of a first image: -1 in a metal, and 0 where there is no wall.
  double below = 0;
  double above = 0;

  [[nodiscard]] bool reflect() const { return below != 0 || above != 0; }
  [[nodiscard]] double round_trip() const { return below * above; }
  [[nodiscard]] bool are_metals() const { return below == -1 && above == -1; }
  /// Of the gap if both walls reflect, and else 0.
  [[nodiscard]] double width() const { return round_trip() == 0 ? 0 : gap.length(); }
  /// The z of a wall that reflects.
  [[nodiscard]] double origin() const { return below != 0 ? gap.low : gap.high; }

  [[nodiscard]] Walls seen_from(double z) const
  {
    return reflect() ? Walls{gap.shifted_by(-z), below, above} : Walls();
  }
  [[nodiscard]] bool reflect_like(const Walls &other) const
  {
    return below == other.below && above == other.above;
  }
  bool operator!=(const Walls &other) const { return gap != other.gap || !reflect_like(other); }

  /// Those that come after this many round trips, unless they have faded away.
  [[nodiscard]] std::vector<Image> images_after(int trips) const;
  /// Those that bring any of the heights within reach of any other.
  [[nodiscard]] std::vector<Image> images_within(double reach, const Interval &heights) const;
  /// Those of these sites that are within reach of the gap.
  [[nodiscard]] std::vector<Site> images_near(Span<const Site> sites, double reach) const;

  /// Of all images but the `nearer` ones. Each is a sheet of potential -2 pi |z|, like its source.
  [[nodiscard]] Sheets sheets_beyond(Span<const Image> nearer) const;

  /// These two are of two metals, the upper of which is at the voltage.
  [[nodiscard]] Field field_of_unit_voltage(double z) const
  {
    return {{0, 0, -1 / width()}, (z - origin()) / width()};
  }
  [[nodiscard]] double capacitance(const Cell &cell) const
  {
    return cell.area() / (4 * PI * width());
  }
  /// On the lower and the upper wall. The multipoles are about origin().
  [[nodiscard]] std::array<double, 2> charges(const Multipoles &sources, const Cell &cell,
                                              double voltage) const;

  /// A bound on the factor by which images raise the errors of a film.
  [[nodiscard]] double amplification(double thickness, double cutoff) const;
};

}  // namespace sog2d
