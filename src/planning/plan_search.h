#pragma once

// The plans that one splitting allows.

#include <cmath>
#include <optional>
#include <utility>

#include "planning/planner.h"

namespace sog2d {

/// Keeps the best plan offered.
struct Contest {
  double budget;
  std::optional<Choice> best;
  std::optional<Vec3> oversized;  // the smallest mesh that was past the limit

  [[nodiscard]] bool is_met() const { return best && best->variances.total() <= budget; }

  void offer(const Plan &plan, const Variances &variances, double cost)
  {
    // Among plans that miss, a tenth in the error is not worth paying for.
    const auto miss = [&](const Variances &v) {
      return v.total() <= budget ? 0 : std::ceil(5 * std::log(v.total() / budget));
    };
    if (!std::isfinite(variances.total())) return;
    if (!best || std::pair(miss(variances), cost) < std::pair(miss(best->variances), best->cost))
      best = Choice{plan, variances, cost};
  }
};

/// The part of the error that no mesh can lower.
double near_variance(const Goal &goal, const Conditions &conditions, const Splitting &splitting);

/// For a mesh that all ranks share.
bool is_within_limit(const Vec3 &size, int ranks);

void offer_plans(const Goal &goal, const Conditions &conditions, const Splitting &splitting,
                 Contest &contest);

}  // namespace sog2d
