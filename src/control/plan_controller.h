#pragma once

#include <cstddef>
#include <memory>
#include <optional>

#include "control/body_tracker.h"
#include "control/energy_shift.h"
#include "control/fitting.h"
#include "support/communicator.h"

namespace sog2d {

struct NewPlan {
  Cause cause;
  bool broke_reliance = false;  ///< it changed a splitting that earlier energies depend on
};

/// Keeps a solver within the requested error, and its energy one function, while the system
/// changes. It alone owns the splitting. The ChargeTracker observes, decide() decides, and
/// fit_plan() makes and measures plans. All methods that are not const are collective.
class PlanController {
 public:
  PlanController(const Request &request, const Decomposition &decomposition);

  /// Takes effect with the next review, which must be at a start.
  void change_request(const Request &request);

  /// Allows another error from the next review on. Unlike a new request, it keeps the energy one
  /// function, and the plan for as long as that will do.
  void allow_error(double error) { request_.error = error; }

  /// Has the next start check the plan, even if the charges are those last observed.
  void doubt() { is_doubted_ = true; }

  /// Takes the charges as they are now. A review must follow before they are evaluated.
  void observe(const Charges &charges, const Census &census, const ReviewContext &context);
  /// Plans anew for the charges last observed, if that is due. It knows by itself whether the
  /// splitting is relied on.
  std::optional<NewPlan> review(const Charges &charges, ReviewContext context);

  /// After a review at a start, gives one plan to all the `replicas`, each of which has a
  /// controller. Does nothing if their requests differ.
  std::optional<NewPlan> review_with(const Communicator &replicas, const Charges &charges,
                                     ReviewContext context);

  /// Whether charges that are yet to be observed have changed enough for a review before the near
  /// field.
  bool is_surprised_by(const Multipoles &now);

  /// The far field of the charges last reviewed, in the two halves of FarField's.
  void start_evaluation(Span<const Site> sites, Wanted wanted, Reduction &reduction);
  const Solution *finish_evaluation() { return active_plan_->finish(); }
  /// Once it has been given out. `is_partial` says that the host leaves out some of the near field,
  /// so that the energy depends on the splitting.
  void note_evaluation(Span<const Site> sites, bool is_partial);

  /// For the sites last reviewed, or some of them, with any charges.
  const Solution &solve(Span<const Site> sites, const Wanted &wanted = {})
  {
    return active_plan_->solve(tracker_.now(), coverage(), sites, wanted);
  }

  /// The RMS force error against the direct sum on about `samples` sites, and how many it took.
  std::pair<double, std::size_t> verify(const Charges &charges, int samples)
  {
    return meter_.verify(*active_plan_, {charges, tracker_.now(), coverage()}, request_, samples);
  }

  [[nodiscard]] const Request &request() const { return request_; }
  [[nodiscard]] const ActivePlan &active_plan() const { return *active_plan_; }
  /// Of the plan, or the given one while there is none.
  [[nodiscard]] double cutoff() const
  {
    return active_plan_ ? active_plan_->cutoff() : request_.cutoff;
  }
  [[nodiscard]] bool kept_splitting() const { return history_ && history_->kept_splitting; }
  [[nodiscard]] std::size_t bytes() const
  {
    return tracker_.bytes() + (active_plan_ ? active_plan_->bytes() : 0);
  }

 private:
  [[nodiscard]] Region coverage() const { return history_.value().coverage; }
  void start_afresh();
  void track(const Charges &charges, const Census &census, bool is_start, bool is_trial);
  PlanStatus status_of(const Charges &charges, const ReviewContext &context);
  void slide(const Region &coverage);
  Fitted fit(const Charges &charges, const Decision &decision, StepPhase phase);
  NewPlan adopt(Fitted fitted, const Decision &decision, StepPhase phase,
                std::optional<double> old_energy);
  std::optional<double> last_energy(ActivePlan &active_plan, const Region &coverage);

  Request request_;
  const Decomposition &decomposition_;
  ChargeTracker tracker_;
  BodyTracker body_tracker_;
  ErrorMeter meter_;
  MeasurementClock clock_;
  std::unique_ptr<ActivePlan> active_plan_;
  std::optional<PlanHistory> history_;  // empty until there is a plan for this request
  PlanStatus status_;
  EnergyShift shift_;
  bool is_relied_on_ = false;
  bool is_new_run_ = true;
  bool was_edited_ = false;  // between runs
  bool is_doubted_ = false;
};

}  // namespace sog2d
