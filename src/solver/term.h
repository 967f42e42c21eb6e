#pragma once

#include <algorithm>
#include <functional>
#include <optional>

#include "atoms/site_list.h"
#include "control/plan_controller.h"
#include "near/pair_problem.h"
#include "solver/setup.h"

namespace sog2d {

/// One law of a solver: its sites, its share of the error and its plans.
class Term {
 public:
  explicit Term(const Decomposition &decomposition)
      : comm_(decomposition.comm()), controller_({}, decomposition)
  {
  }

  /// Keeps the plan if the request is the same. `square_of` gives an atom's squared charge, or what
  /// takes its place. Collective.
  void set_up(const TermSetup &setup, const Atoms &atoms,
              const std::function<double(int)> &square_of);
  /// After that: how often a step takes the far field, and the shortest cutoff over the given one.
  void limit_cutoffs(double passes, double least_factor)
  {
    scope_.passes = passes, scope_.factors.low = std::max(scope_.factors.low, least_factor);
  }
  /// For what shows only once the host is ready for a step. Takes effect at a start.
  void note_partial_near_field() { setup_.is_partial = has_been_partial_ = true; }

  /// Collects this rank's sites. All below is for those, once the reduction has run.
  void start_census(const Atoms &atoms, SiteList::Options options, Reduction &reduction);
  /// Whether the plan should be reviewed while the splitting can still change.
  bool is_surprised(const Atoms &atoms);

  /// These three are PlanController's, and collective.
  void observe(const ReviewContext &context);
  std::optional<NewPlan> review(const ReviewContext &context, bool is_set_up = false);
  std::optional<NewPlan> review_with(const Communicator &replicas, const ReviewContext &context);

  /// Hands the sites' results to the atoms.
  void add_to(const AtomOutput &output, const Solution &solution, double units) const;

  [[nodiscard]] Law law() const { return request().law; }
  [[nodiscard]] const Request &request() const { return controller_.request(); }
  /// That of the plan.
  [[nodiscard]] double cutoff() const { return controller_.cutoff(); }
  [[nodiscard]] double units() const { return setup_.units; }
  [[nodiscard]] const NearTable &table() const { return controller_.active_plan().table(); }
  /// Whether the stock solver's settings have made the error smaller than was asked for.
  [[nodiscard]] bool is_tightened() const { return stock_accuracy_.is_tighter(); }

  [[nodiscard]] SiteList &sites() { return sites_; }
  [[nodiscard]] const SiteList &sites() const { return sites_; }
  [[nodiscard]] PlanController &controller() { return controller_; }
  [[nodiscard]] const PlanController &controller() const { return controller_; }
  [[nodiscard]] std::size_t bytes() const { return sites_.bytes() + controller_.bytes(); }

 private:
  [[nodiscard]] bool is_splitting_seen() const
  {
    return has_been_partial_ || setup_.shows_splitting;
  }
  [[nodiscard]] CutoffScope scope_for(const Atoms &atoms,
                                      const std::function<double(int)> &square_of) const;
  [[nodiscard]] Reserve reserve() const;
  [[nodiscard]] ReviewContext completed(ReviewContext context, bool is_set_up) const;

  Communicator comm_;
  TermSetup setup_;
  bool has_been_partial_ = false;  // so that runs with and without exclusions can take turns
  CutoffScope scope_;
  StockAccuracy stock_accuracy_;
  SiteList sites_;
  CensusSums census_;
  PlanController controller_;
};

}  // namespace sog2d
