#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "host/activity.h"
#include "kspace/log.h"
#include "kspace/near_styles.h"
#include "kspace/sites.h"
#include "kspace/stock_accuracy.h"
#include "kspace/two_way_member.h"
#include "planning/supervisor.h"

namespace LAMMPS_NS::SOG2D {

/// The long range of one law: its sites, its plans and their log. What is not const is collective,
/// and may throw a Refusal.
class LongRange : protected Pointers {
 public:
  /// `g_ewald` is where the pair styles look for the splitting.
  LongRange(LAMMPS *lmp, const sog2d::Decomposition &decomposition, TwoWayMember<double> &g_ewald)
      : Pointers(lmp),
        decomposition_(decomposition),
        g_ewald_(g_ewald),
        sites_(lmp),
        log_(lmp),
        stock_accuracy_(lmp)
  {
  }

  struct Task {
    const NearStyles *styles = nullptr;  ///< must outlive the task
    double units = 1;                    ///< of the core's energies
    bool splitting_is_copied = false;    ///< by a fix, for the whole run
    bool is_partial = false;             ///< whether some near field is known to be left out
    std::optional<StockTuning> stock_tuning{};
    std::function<double(int)> square_of{};  ///< an atom's charge, or what takes its place
  };

  /// Keeps the plan if the request is the same.
  void take_on(const sog2d::Request &asked, const Task &task, const Activity &activity);
  /// For what shows only once the pair style is initialised. Takes effect at a start.
  void note_partial_near_field() { task_.is_partial = true; }
  /// Whether the stock solver's settings have made the error smaller than was asked for.
  [[nodiscard]] bool is_tightened() const { return stock_accuracy_.is_tighter(); }
  /// Lets such an error grow with the sum of the squared charges, as the stock solver's would.
  void follow_strength(double q2) { supervisor_->allow_error(stock_accuracy_.loosened_for(q2)); }
  void switch_off() { supervisor_.reset(); }
  [[nodiscard]] bool is_on() const { return supervisor_ != nullptr; }

  /// These work on the sites last collected, and return whether there is a new plan.
  bool plan_for_run(const Activity &activity);
  bool share_plan(MPI_Comm replicas, const Activity &activity);
  bool review(const Activity &activity, sog2d::Moment moment);
  /// Gives the pair styles something to start with, where there is no plan.
  void publish_any_splitting();

  [[nodiscard]] SiteList &sites() { return sites_; }
  [[nodiscard]] const SiteList &sites() const { return sites_; }
  [[nodiscard]] sog2d::Supervisor &supervisor() { return *supervisor_; }
  [[nodiscard]] const sog2d::Supervisor &supervisor() const { return *supervisor_; }
  [[nodiscard]] double units() const { return task_.units; }
  [[nodiscard]] const NearStyles &styles() const { return *task_.styles; }
  [[nodiscard]] std::size_t bytes() const
  {
    return sites_.bytes() + (supervisor_ ? supervisor_->bytes() : 0);
  }

 private:
  [[nodiscard]] bool is_splitting_copied() const;
  [[nodiscard]] sog2d::Reserve reserve_for(const Activity &activity) const;
  [[nodiscard]] sog2d::Situation situation(const Activity &activity, sog2d::Moment moment,
                                           bool splitting_is_copied) const;
  void announce(const sog2d::News &news);
  void publish_splitting();

  const sog2d::Decomposition &decomposition_;
  TwoWayMember<double> &g_ewald_;
  SiteList sites_;
  PlanLog log_;
  StockAccuracy stock_accuracy_;
  sog2d::Request asked_;
  Task task_;
  sog2d::Reserve reserve_ = sog2d::Reserve::NONE;
  std::unique_ptr<sog2d::Supervisor> supervisor_;
};

}  // namespace LAMMPS_NS::SOG2D
