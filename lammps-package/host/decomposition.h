#pragma once

#include <vector>

#include "host/ranks.h"
#include "mesh/decomposition.h"
#include "pointers.h"
#include "support/cell.h"

namespace LAMMPS_NS::SOG2D {

/// Lends LAMMPS's division of the box to the solver.
class HostDecomposition : public sog2d::Decomposition, protected Pointers {
 public:
  explicit HostDecomposition(LAMMPS *lmp) : Pointers(lmp), ranks_(ranks_of(world)) {}
  ~HostDecomposition() noexcept override = default;  // which that of Pointers need not be

  [[nodiscard]] sog2d::Communicator comm() const override { return ranks_; }
  [[nodiscard]] sog2d::Subdomain subdomain() const override;
  [[nodiscard]] double position_at(int axis, double fraction) const override;
  [[nodiscard]] double leeway() const override;
  void exchange(sog2d::Span<const sog2d::Message> sent,
                sog2d::Span<const sog2d::Message> received) const override;

 private:
  [[nodiscard]] sog2d::AxisOrder axes() const;

  sog2d::Communicator ranks_;
  mutable std::vector<MPI_Request> requests_;
  mutable std::vector<MPI_Status> statuses_;
};

}  // namespace LAMMPS_NS::SOG2D
