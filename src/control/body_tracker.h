#pragma once

#include <optional>

#include "control/charge_tracker.h"
#include "planning/body.h"

namespace sog2d {

/// Follows the part of a cluster that is worth a mesh. A plan is right wherever its strays are, so
/// this is a matter of time alone, and it looks only now and then.
class BodyTracker {
 public:
  /// Sets the body and the strays of the census. The `coverage` is that of a mesh in use, if there
  /// is one. Collective.
  void observe(const Charges &charges, AnchoredCensus &anchored,
               const std::optional<Region> &coverage, bool is_start, double cutoff,
               const Communicator &comm);

  /// Whether the strays have become so many that the mesh should follow the body.
  [[nodiscard]] bool is_mesh_outgrown() const { return is_mesh_outgrown_; }

 private:
  Body body_;             // measured from the anchor
  double tolerated_ = 0;  // outside the coverage
  int waited_ = 0;
  bool is_mesh_outgrown_ = false;
};

}  // namespace sog2d
