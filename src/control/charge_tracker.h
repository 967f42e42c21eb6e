#pragma once

#include <optional>
#include <vector>

#include "control/charges.h"
#include "planning/request.h"
#include "support/communicator.h"

namespace sog2d {

/// The charges as a whole, and the point that the meshes move with.
struct AnchoredCensus {
  Census census;
  Vec3 anchor{};
  SiteMixing site_mixing{};

  /// Along the open axes alone.
  [[nodiscard]] Region from_anchor(const Region &region) const
  {
    Region relative;
    for (int axis = census.cell.periods(); axis < 3; ++axis)
      relative[axis] = region[axis].shifted_by(-anchor[axis]);
    return relative;
  }
  [[nodiscard]] bool has_strays(const Region &coverage) const
  {
    return census.cell.is_cluster() && !coverage.contains(from_anchor(census.reach));
  }
};

/// The system as it was evaluated.
struct LastEvaluation {
  AnchoredCensus anchored;
  std::vector<Site> sites;
};

/// Follows the charges from one evaluation to the next.
class ChargeTracker {
 public:
  /// Refuses absurd charges, and those that are not between the walls. At a `start`, it forgets a
  /// last evaluation that was of another structure. Collective.
  void observe(const Charges &charges, const Census &census, const Request &request, bool is_start,
               bool is_trial, const Communicator &comm);

  /// Records the sites last observed as evaluated.
  void remember(Span<const Site> sites);

  [[nodiscard]] AnchoredCensus &now() { return now_; }
  [[nodiscard]] const AnchoredCensus &now() const { return now_; }
  [[nodiscard]] const std::optional<LastEvaluation> &last() const { return last_; }
  [[nodiscard]] std::size_t bytes() const { return last_ ? bytes_of(last_->sites) : 0; }

 private:
  [[nodiscard]] Vec3 anchor_for(const Census &census, bool is_trial) const;

  AnchoredCensus now_;
  std::optional<LastEvaluation> last_;
};

/// The census to plan for: that of two ions, if there is no charge to speak of.
Census planning_census(Census census, const Request &request);
bool is_charged(const Census &census, const Request &request);

}  // namespace sog2d
