#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>

#include "near/near_table.h"
#include "planning/measured_error.h"
#include "planning/planner.h"
#include "solver/far_field.h"

namespace sog2d {

struct Request {
  double error = 0;  ///< the RMS force error allowed
  double cutoff = 0;
  /// The units in which the user thinks of accuracy. Errors in energy are held to a few times
  /// error * unit_length a site, and a system without charges is planned for unit charges.
  double unit_length = 1;
  double unit_charge = 1;
  double least_charge = 0;  ///< plan as if no site's charge were smaller
  double site_slack = 0;    ///< how far in z sites may be from where review() was told they are
  bool ewald = false;       ///< Ewald's splitting instead of the u-series
  double ewald_alpha = 0;   ///< 0 to have it chosen
  Overrides overrides;

  bool operator==(const Request &other) const;
};

/// Keeps a solver within the requested error while the system changes. The error model assumes
/// uncorrelated charges, but crystals and charged sheets add their errors in step, and neutral
/// molecules cancel theirs. So every plan is also measured on the actual charges, against a
/// tighter one, and corrected. All methods that take charges are collective.
class Supervisor {
 public:
  Supervisor(const Request &request, const Decomposition &decomposition);

  /// Why a new plan was made, or nothing if the old one is kept.
  using Reason = std::optional<std::string>;

  enum class Moment { BEFORE_RUN, DURING_RUN };

  /// Plans anew if that is due. The splitting may change, so call it only where the near field is
  /// still to be computed. Must be called first.
  Reason review(const Charges &charges, Moment moment);

  /// Call before solving. Keeps the splitting, and plans anew only if it cannot wait.
  Reason follow(const Charges &charges);

  /// Counts a step, and says whether review() should be called before the next.
  bool end_step();

  /// Whether the charges have changed enough to call review() at once.
  bool is_surprised_by(const Multipoles &now);

  /// Whether the last plan had to take over the splitting of the one before.
  [[nodiscard]] bool kept_splitting() const { return kept_splitting_; }

  /// Holds the splitting until released, for a host that relies on it.
  void hold_splitting(bool hold) { splitting_is_held_ = hold; }

  /// For the sites last followed, or some of them, with any charges.
  const Solution &solve(Span<const Site> sites, Wanted wanted = {})
  {
    return far_field_->solve(frame_, sites, wanted);
  }

  /// The RMS force error against the direct sum on about `samples` sites, and how many it took.
  std::pair<double, std::size_t> verify(const Charges &charges, int samples);

  [[nodiscard]] const Request &request() const { return request_; }
  [[nodiscard]] const Choice &choice() const { return choice_; }
  [[nodiscard]] const NearTable &table() const { return *table_; }
  /// The model's error, corrected by measurement.
  [[nodiscard]] double expected_error() const { return expected_error_; }
  [[nodiscard]] const Conditions &conditions() const { return planned_for_; }
  [[nodiscard]] double model_bias() const { return bias_; }
  [[nodiscard]] std::size_t bytes() const { return far_field_ ? far_field_->bytes() : 0; }

 private:
  void observe(const Charges &charges);
  [[nodiscard]] Census planning_census() const;
  /// The fraction of the requested error at which a plan is renewed.
  [[nodiscard]] double due() const;
  [[nodiscard]] Reason misfit() const;
  [[nodiscard]] Reason drift(double allowed) const;
  /// Whether the plan fell short for keeping a splitting that is now free to change.
  [[nodiscard]] bool splitting_is_stale() const;
  void plan(const Charges &charges, Moment moment, bool keep_splitting = false);
  void fit_to_measurement(const Charges &charges, Goal goal, double aim);
  void adopt(Choice choice);
  [[nodiscard]] std::optional<Inspection> inspection(const Charges &charges) const;
  /// In units of the request; 0 without an inspection.
  double measure(const Charges &charges, const std::optional<Inspection> &inspection);

  Request request_;
  const Decomposition &decomposition_;
  bool splitting_is_held_ = false;

  Census census_;
  Census predicted_for_;
  Conditions planned_for_;
  Multipoles multipoles_when_measured_;
  Frame frame_;
  double middle_above_anchor_ = 0;

  Choice choice_;
  std::optional<Plan> yardstick_;
  std::unique_ptr<NearTable> table_;
  std::unique_ptr<FarField> far_field_;

  double bias_ = 1;
  double expected_error_ = 0;
  double error_when_planned_ = 0;
  double measured_when_planned_ = 0;
  int steps_to_measurement_ = 0;
  int measurement_interval_ = 0;
  bool kept_splitting_ = false;
};

}  // namespace sog2d
