#pragma once

#include <memory>

#include "mesh/decomposition.h"

namespace sog2d {

/// The ghost exchange of a rank that owns the whole mesh, and has ghosts past its upper x and y.
std::unique_ptr<GhostExchange> periodic_wrap(const Brick &owned, const Brick &stored);

/// The decomposition for using the solver without a host. MPI must be initialised.
class SingleRank : public Decomposition {
 public:
  [[nodiscard]] MPI_Comm comm() const override;
  [[nodiscard]] Subdomain subdomain() const override { return {}; }
  [[nodiscard]] double height_at(double fraction) const override { return fraction; }
  [[nodiscard]] double leeway() const override { return 0; }
  [[nodiscard]] std::unique_ptr<GhostExchange> ghost_exchange(const Index3 &size,
                                                              const Brick &owned,
                                                              const Brick &stored) const override;
  [[nodiscard]] std::unique_ptr<Transpose> transpose(const Brick &from, const Brick &to,
                                                     int values_per_point) const override;
};

}  // namespace sog2d
