#pragma once

#include <mpi.h>

#include <optional>
#include <vector>

#include "planning/census.h"
#include "planning/request.h"

namespace sog2d {

/// The charges as a whole, and the point that the meshes move with.
struct Pose {
  Census census;
  Vec3 anchor{};
  Blend blend{};

  /// Measured from the anchor.
  [[nodiscard]] Interval extent() const
  {
    return {census.z_low - anchor[2], census.z_high - anchor[2]};
  }
};

/// The system as it was evaluated.
struct Snapshot {
  Pose pose;
  std::vector<Site> sites;
};

/// Follows the charges from one evaluation to the next.
class Watch {
 public:
  /// Refuses absurd charges, and those that are not between the walls. At a `start`, it forgets a
  /// last snapshot that is of another structure. Collective.
  void observe(const Charges &charges, const Request &request, bool is_start, bool is_trial,
               MPI_Comm comm);

  /// Records the sites last observed as evaluated.
  void remember(Span<const Site> sites);

  [[nodiscard]] const Pose &now() const { return now_; }
  [[nodiscard]] const std::optional<Snapshot> &last() const { return last_; }
  [[nodiscard]] std::size_t bytes() const { return last_ ? bytes_of(last_->sites) : 0; }

 private:
  [[nodiscard]] Vec3 anchor_for(const Census &census, bool is_trial) const;

  Pose now_;
  std::optional<Snapshot> last_;
};

/// The census to plan for: that of two ions, if there is no charge to speak of.
Census planning_census(Census census, const Request &request);
bool is_charged(const Census &census, const Request &request);

}  // namespace sog2d
