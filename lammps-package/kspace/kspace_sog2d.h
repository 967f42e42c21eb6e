#pragma once

#include <memory>
#include <string>

#include "host/activity.h"
#include "host/precision_choice.h"
#include "kspace/coulomb_pairs.h"
#include "kspace/decomposition.h"
#include "kspace/groups.h"
#include "kspace/log.h"
#include "kspace/settings.h"
#include "kspace/sites.h"
#include "planning/supervisor.h"
#include "walls/near_images.h"

namespace LAMMPS_NS {

class KSpaceSOG2D : public SOG2D::Settings {
 public:
  explicit KSpaceSOG2D(LAMMPS *lmp);

  void init() override;
  /// These two serve a stock solver: compute() notices changes of the box and of its division.
  void setup() override;
  void reset_grid() override;
  void compute(int eflag, int vflag) override;
  void compute_group_group(int group_a, int group_b, int overlap_only) override;
  void qsum_qsq(int warning_flag) override;
  double memory_usage() override;

  /// Whether sog2d solves this run, and not the stock solver that it stands in for.
  [[nodiscard]] bool is_solving() const { return !stock_; }

  /// Lets the splitting catch up with changed charges, before the near field is computed.
  void before_near_field();

  [[nodiscard]] SOG2D::PrecisionRequest precision_request() const;
  /// Of the steps of this run. Each pair style adds its share.
  [[nodiscard]] SOG2D::Rounding &rounding() { return rounding_; }

  [[nodiscard]] const sog2d::Supervisor &supervisor() const;
  [[nodiscard]] const sog2d::NearTable &near_table() const { return supervisor().engine().table(); }
  /// Null if there is none.
  [[nodiscard]] const SOG2D::FourSiteWater *water() const { return water_.get(); }

  /// The mask of the electrodes if nothing moves them, and else 0.
  [[nodiscard]] int resting_group() const { return resting_group_; }

  /// Collects the sites as they are now, and makes the solver ready for them.
  void follow_atoms();
  /// That of the evaluation to come.
  [[nodiscard]] sog2d::Precision next_precision() const { return precision_.foresee(); }
  /// At this rank's sensors, as they were last followed. Collective.
  void add_far_potentials(const SOG2D::Probing &probing, sog2d::Sampling sampling,
                          double *potentials);

  /// On the lower and the upper wall. Collective.
  std::array<double, 2> wall_charges();

 protected:
  /// The group of atoms that a fix will charge, as a mask.
  [[nodiscard]] int electrode_mask() const;
  [[nodiscard]] bool has_stock_electrodes() const;
  /// Refuses what the stock fix electrode cannot do with this solver.
  virtual void check_stock_electrodes() const;

  const sog2d::Solution &solve(sog2d::Span<const sog2d::Site> sites);

  SOG2D::SiteList sites_;
  std::unique_ptr<SOG2D::CoulombPairs> pairs_;
  std::unique_ptr<SOG2D::StockSolver> stock_;

 private:
  template <typename Action>
  void refusing(const Action &action);
  [[nodiscard]] sog2d::Request check_input();
  void hand_over(const std::string &reason);
  void plan_for_run();
  void collect(bool has_ghosts);
  void review(sog2d::Moment moment);
  void publish_splitting();
  sog2d::Precision choose_precision();
  const sog2d::Solution &solve_walls(const sog2d::Wanted &wanted);
  void add_forces(const sog2d::Solution &solution, double *forces) const;
  void add_results(const sog2d::Solution &solution);

  SOG2D::Activity activity_;
  SOG2D::HostDecomposition decomposition_;
  SOG2D::GroupCoupling groups_;
  SOG2D::PlanLog log_;
  std::unique_ptr<SOG2D::FourSiteWater> water_;
  std::unique_ptr<sog2d::Supervisor> supervisor_;
  sog2d::NearImages near_images_;
  int electrode_mask_ = 0;
  int resting_group_ = 0;
  SOG2D::PrecisionChoice precision_;
  SOG2D::Rounding rounding_;
  std::string obstacle_;  // why there is no plan, or nothing
};

class KSpaceSOG2DTIP4P : public KSpaceSOG2D {
 public:
  explicit KSpaceSOG2DTIP4P(LAMMPS *lmp) : KSpaceSOG2D(lmp) { tip4pflag = 1; }
};

}  // namespace LAMMPS_NS
