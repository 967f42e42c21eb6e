#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <optional>

#include "planning/energy_shift.h"
#include "planning/fitting.h"

namespace sog2d {

/// What the host is doing.
struct Situation {
  Moment moment = Moment::START;
  bool splitting_is_copied = false;
  bool is_trial = false;
  Interval bounds = Interval::everything();  ///< in z
  bool is_minimising = false;
  Reserve reserve = Reserve::NONE;
  bool may_coarsen = true;  ///< as the charges fade
};

/// A new plan.
struct News {
  Cause cause;
  bool broke_reliance = false;  ///< it changed a splitting that earlier energies depend on
};

/// Keeps a solver within the requested error, and its energy one function, while the system
/// changes. It alone owns the splitting. The Watch observes, decide() decides, and fit_plan() makes
/// and measures plans. All methods that are not const are collective.
class Supervisor {
 public:
  Supervisor(const Request &request, const Decomposition &decomposition);

  /// Takes effect with the next review, which must be at a start.
  void change_request(const Request &request);

  /// Allows another error from the next review on. Unlike a new request, it keeps the energy one
  /// function, and the plan for as long as that will do.
  void allow_error(double error) { request_.error = error; }

  /// Observes the charges, and plans anew if that is due. Must come before each evaluation.
  std::optional<News> review(const Charges &charges, const Situation &situation);

  /// After a review at a start, gives one plan to all the `replicas`, each of which has a
  /// supervisor. Does nothing if their requests differ.
  std::optional<News> review_with(MPI_Comm replicas, const Charges &charges,
                                  const Situation &situation);

  /// Whether the charges have changed enough for a review before the near field.
  bool is_surprised_by(const Multipoles &now);

  /// The far field of the charges last reviewed. `is_partial` says that the host leaves out some of
  /// the near field, so that the energy depends on the splitting.
  const Solution &evaluate(Span<const Site> sites, Wanted wanted, bool is_partial = false);

  /// For the sites last reviewed, or some of them, with any charges.
  const Solution &solve(Span<const Site> sites, const Wanted &wanted = {})
  {
    return engine_->solve(watch_.now(), window(), sites, wanted);
  }

  const Solution &sample(Span<const Site> sites, const std::vector<bool> &marked, Sampling sampling)
  {
    return engine_->sample(watch_.now(), window(), sites, marked, sampling);
  }

  /// The RMS force error against the direct sum on about `samples` sites, and how many it took.
  std::pair<double, std::size_t> verify(const Charges &charges, int samples)
  {
    return inspector_.verify(*engine_, {charges, watch_.now(), window()}, request_, samples);
  }

  [[nodiscard]] const Request &request() const { return request_; }
  [[nodiscard]] const Engine &engine() const { return *engine_; }
  [[nodiscard]] bool kept_splitting() const { return tenure_ && tenure_->kept_splitting; }
  [[nodiscard]] std::size_t bytes() const
  {
    return watch_.bytes() + (engine_ ? engine_->bytes() : 0);
  }

 private:
  [[nodiscard]] Interval window() const { return tenure_.value().window; }
  void start_afresh();
  Observation observe(const Charges &charges, const Situation &situation);
  [[nodiscard]] Occasion occasion_of(const Situation &situation) const;
  void slide(const Interval &window);
  Fitted fit(const Charges &charges, const Decision &decision, Moment moment);
  News adopt(Fitted fitted, const Decision &decision, Moment moment,
             std::optional<double> old_energy);
  std::optional<double> last_energy(Engine &engine, const Interval &window);

  Request request_;
  const Decomposition &decomposition_;
  Watch watch_;
  Inspector inspector_;
  MeasurementClock clock_;
  std::unique_ptr<Engine> engine_;
  std::optional<Tenure> tenure_;  // empty until there is a plan for this request
  Observation seen_;
  EnergyShift shift_;
  bool is_relied_on_ = false;
  bool is_new_run_ = true;
};

}  // namespace sog2d
