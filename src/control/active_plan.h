#pragma once

#include <memory>

#include "control/charge_tracker.h"
#include "far/far_field.h"
#include "near/near_table.h"
#include "planning/planner.h"

namespace sog2d {

/// A plan at work: its table, its solver and its error model.
class ActivePlan {
 public:
  /// `bias` is the factor by which measurement has corrected the model.
  ActivePlan(Choice choice, const Conditions &conditions, double bias,
             const Decomposition &decomposition);

  /// FarField::solve and its halves, with the meshes somewhere beside the anchor. Collective.
  const Solution &solve(const AnchoredCensus &anchored, const Region &coverage,
                        Span<const Site> sites, const Wanted &wanted = {});
  void start(const AnchoredCensus &anchored, const Region &coverage, Span<const Site> sites,
             const Wanted &wanted, Reduction &reduction);
  const Solution *finish() { return far_field_->finish(); }

  /// Whether the solver is valid for these charges.
  [[nodiscard]] bool covers(const AnchoredCensus &anchored, const Region &coverage) const;

  /// Frees the meshes until they are needed again.
  void rest() { far_field_.reset(); }

  /// Updates expected_error() if the system has changed noticeably. Collective.
  void predict_for(const Census &census);
  void scale_bias(double factor) { bias_ *= factor, expected_error_ *= factor; }

  [[nodiscard]] const Choice &choice() const { return choice_; }
  [[nodiscard]] const Plan &plan() const { return choice_.plan; }
  [[nodiscard]] double cutoff() const { return plan().splitting.cutoff; }
  [[nodiscard]] const NearTable &table() const { return table_; }
  [[nodiscard]] const Conditions &conditions() const { return planned_for_; }
  [[nodiscard]] double bias() const { return bias_; }
  [[nodiscard]] double expected_error() const { return expected_error_; }
  [[nodiscard]] std::size_t bytes() const { return far_field_ ? far_field_->bytes() : 0; }

  /// Whether the two have the same near field.
  [[nodiscard]] bool splits_like(const ActivePlan &other) const { return table_ == other.table_; }

  ActivePlan(const ActivePlan &) = delete;
  ActivePlan &operator=(const ActivePlan &) = delete;

 private:
  FarField &far_field();

  const Decomposition &decomposition_;
  Choice choice_;
  Conditions planned_for_;
  Conditions predicted_for_;
  ErrorModel model_;  // refers to choice_ and predicted_for_
  double bias_;
  double expected_error_;
  NearTable table_;
  std::unique_ptr<FarField> far_field_;
};

}  // namespace sog2d
