#pragma once

#include <memory>

#include "near/near_table.h"
#include "planning/planner.h"
#include "planning/watch.h"
#include "solver/far_field.h"

namespace sog2d {

/// A plan at work: its table, its solver and its error model.
class Engine {
 public:
  /// `bias` is the factor by which measurement has corrected the model.
  Engine(Choice choice, const Conditions &conditions, double bias,
         const Decomposition &decomposition);

  /// The solver, for a window of heights above the pose's anchor. Collective.
  const Solution &solve(const Pose &pose, const Interval &window, Span<const Site> sites,
                        const Wanted &wanted = {});
  const Solution &sample(const Pose &pose, const Interval &window, Span<const Site> sites,
                         const std::vector<bool> &marked, Sampling sampling = {});

  /// Whether the solver is valid for a pose.
  [[nodiscard]] bool covers(const Pose &pose, const Interval &window) const;

  /// Frees the meshes until they are needed again.
  void rest() { far_field_.reset(); }

  /// Updates expected_error() if the system has changed noticeably. Collective.
  void predict_for(const Census &census);
  void scale_bias(double factor) { bias_ *= factor, expected_error_ *= factor; }

  [[nodiscard]] const Choice &choice() const { return choice_; }
  [[nodiscard]] const Plan &plan() const { return choice_.plan; }
  [[nodiscard]] const NearTable &table() const { return table_; }
  [[nodiscard]] const Conditions &conditions() const { return planned_for_; }
  [[nodiscard]] double bias() const { return bias_; }
  [[nodiscard]] double expected_error() const { return expected_error_; }
  [[nodiscard]] std::size_t bytes() const { return far_field_ ? far_field_->bytes() : 0; }

  /// Whether the two have the same near field.
  [[nodiscard]] bool splits_like(const Engine &other) const { return table_ == other.table_; }

  Engine(const Engine &) = delete;
  Engine &operator=(const Engine &) = delete;

 private:
  FarField &far_field();
  template <typename Solve>
  const Solution &in_parts(const Blend &blend, Span<const Site> sites, const Solve &solve);

  const Decomposition &decomposition_;
  Choice choice_;
  Conditions planned_for_;
  Conditions predicted_for_;
  ErrorModel model_;  // refers to choice_ and predicted_for_
  double bias_;
  double expected_error_;
  NearTable table_;
  std::unique_ptr<FarField> far_field_;
  Solution blended_;
};

}  // namespace sog2d
