#pragma once

#include "mesh/decomposition.h"

namespace sog2d {

/// The decomposition for a solver with no host to lend one: each rank has an equal strip of the
/// cell, cut across its second vector.
class Strips : public Decomposition {
 public:
  explicit Strips(const Communicator &comm = {}) : comm_(comm) {}

  [[nodiscard]] Communicator comm() const override { return comm_; }
  [[nodiscard]] Subdomain subdomain() const override;
  [[nodiscard]] double height_at(double fraction) const override { return fraction; }
  [[nodiscard]] double leeway() const override { return 0; }
  [[nodiscard]] std::unique_ptr<GhostExchange> ghost_exchange(const Index3 &size,
                                                              const Brick &owned,
                                                              const Brick &stored) const override;
  [[nodiscard]] std::unique_ptr<Transpose> transpose(const Brick &from, const Brick &to,
                                                     int values_per_point) const override;

 private:
  Communicator comm_;
};

}  // namespace sog2d
