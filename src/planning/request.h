#pragma once

#include <tuple>

#include "planning/planner.h"

namespace sog2d {

/// What the user asked for.
struct Request {
  double error = 0;   ///< the RMS force error allowed
  double cutoff = 0;  ///< as it was given; a plan may have another
  /// The units in which the user thinks of accuracy. Errors in energy are held to a few times
  /// error * unit_length a site, and a system without charges is planned for unit charges.
  double unit_length = 1;
  double unit_charge = 1;
  double unit_force = 1;    ///< of the accuracies in messages
  double least_charge = 0;  ///< plan as if no site's charge were smaller
  double site_slack = 0;    ///< how far in z the sites may be from where they are said to start
  bool ewald = false;       ///< Ewald's splitting instead of the u-series
  double ewald_alpha = 0;   ///< 0 to have it chosen
  bool exact_table = false;
  Overrides overrides;
  Law law = Law::COULOMB;
  /// For so few sites that planning would cost as much as hundreds of evaluations. The search is
  /// short and the plan is not measured, so the error must be given with a margin.
  bool is_brief = false;

  [[nodiscard]] bool is_set_by_hand() const { return overrides.any() || ewald_alpha > 0; }

  /// Whether a splitting that was made for one request is valid for the other.
  [[nodiscard]] bool splits_like(const Request &other) const
  {
    return std::tie(cutoff, ewald, ewald_alpha, exact_table, law) ==
           std::tie(other.cutoff, other.ewald, other.ewald_alpha, other.exact_table, other.law);
  }

  bool operator==(const Request &other) const
  {
    const auto rest = [](const Request &r) {
      return std::tie(r.error, r.unit_length, r.unit_charge, r.unit_force, r.least_charge,
                      r.site_slack, r.overrides, r.is_brief);
    };
    return splits_like(other) && rest(*this) == rest(other);
  }
};

}  // namespace sog2d
