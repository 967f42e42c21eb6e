#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "host/number_or_variable.h"
#include "walls/walls.h"

namespace LAMMPS_NS::SOG2D {

/// What `kspace_modify wall` and `voltage` have set.
class WallOptions : protected Pointers {
 public:
  explicit WallOptions(LAMMPS *lmp) : Pointers(lmp) {}

  /// The words start with the keyword. Returns how many it took.
  int read(const std::vector<std::string> &words);

  [[nodiscard]] bool any() const { return sides_[0] || sides_[1] || !voltage_.is_always_zero(); }

  /// Stops at what the walls cannot serve, or at settings that do not fit each other.
  void check() const;

  /// For the present box and dielectric constant.
  [[nodiscard]] sog2d::Walls walls() const;
  /// For a Coulomb constant of 1. Collective.
  [[nodiscard]] double voltage() const;

 private:
  struct Side {
    std::optional<double> z;             ///< nothing for EDGE
    std::optional<double> permittivity;  ///< nothing for a metal
  };

  [[nodiscard]] double reflection_of(const Side &side) const;
  [[nodiscard]] const char *obstacle() const;
  void check_voltage() const;

  std::array<std::optional<Side>, 2> sides_;
  NumberOrVariable voltage_;
};

}  // namespace LAMMPS_NS::SOG2D
