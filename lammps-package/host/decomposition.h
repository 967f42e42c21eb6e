#pragma once

#include "host/ranks.h"
#include "mesh/decomposition.h"
#include "pointers.h"
#include "support/cell.h"

namespace LAMMPS_NS::SOG2D {

/// Lends LAMMPS's division of the box to the solver: Grid3d for ghosts and remaps for transposes.
class HostDecomposition : public sog2d::Decomposition, protected Pointers {
 public:
  explicit HostDecomposition(LAMMPS *lmp) : Pointers(lmp), ranks_(ranks_of(world)) {}
  ~HostDecomposition() noexcept override = default;  // which that of Pointers need not be

  [[nodiscard]] sog2d::Communicator comm() const override { return ranks_; }
  [[nodiscard]] sog2d::Subdomain subdomain() const override;
  [[nodiscard]] double position_at(int axis, double fraction) const override;
  [[nodiscard]] double leeway() const override;
  void widen(const sog2d::Index3 &size, const sog2d::Brick &owned,
             sog2d::Brick &stored) const override;
  [[nodiscard]] std::unique_ptr<sog2d::GhostExchange> ghost_exchange(
      const sog2d::Index3 &size, const sog2d::Brick &owned,
      const sog2d::Brick &stored) const override;
  [[nodiscard]] std::unique_ptr<sog2d::Transpose> transpose(const sog2d::Brick &from,
                                                            const sog2d::Brick &to,
                                                            int values_per_point) const override;

 private:
  [[nodiscard]] sog2d::AxisOrder axes() const;

  sog2d::Communicator ranks_;
};

}  // namespace LAMMPS_NS::SOG2D
