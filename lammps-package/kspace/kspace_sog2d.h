#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "host/activity.h"
#include "host/ghost_forces.h"
#include "host/onlookers.h"
#include "host/precision_choice.h"
#include "kspace/coulomb_pairs.h"
#include "kspace/decomposition.h"
#include "kspace/dispersion_pairs.h"
#include "kspace/groups.h"
#include "kspace/long_range.h"
#include "kspace/pair_load.h"
#include "kspace/replicas.h"
#include "kspace/settings.h"
#include "kspace/split_readers.h"
#include "walls/near_images.h"

namespace LAMMPS_NS {

class KSpaceSOG2D : public SOG2D::Settings, public SOG2D::Replica {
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
  /// These three time a stock solver's FFTs.
  int timing(int repeats, double &time_3d, double &time_1d) override;
  int timing_1d(int repeats, double &time) override;
  int timing_3d(int repeats, double &time) override;

  /// Whether sog2d solves this run, and not the stock solver that it stands in for.
  [[nodiscard]] bool is_solving() const { return !stock_; }
  /// Takes a run without a set-up back from a stock solver that came in for pair_write.
  void resume();
  [[nodiscard]] bool has_stock_near_field() const
  {
    return pairs_->is_ewald() || tail_pairs_->is_ewald();
  }

  /// Lets the splitting catch up with changed charges, before the near field is computed.
  void before_near_field();

  [[nodiscard]] SOG2D::PrecisionRequest precision_request() const;
  /// Of the steps of this run. Each pair style adds its share.
  [[nodiscard]] SOG2D::Rounding &rounding() { return rounding_; }

  [[nodiscard]] const sog2d::NearTable &near_table() const { return table_of(coulomb_); }
  [[nodiscard]] const sog2d::NearTable &dispersion_table() const { return table_of(tail_); }
  /// Where this style's near field of dispersion ends, or 0 if it has no tail.
  [[nodiscard]] double dispersion_cutoff_of(const Pair &pair) const;
  /// Null if there is none.
  [[nodiscard]] const SOG2D::FourSiteWater *water() const { return water_.get(); }

  /// The mask of the electrodes if nothing moves them, and else 0.
  [[nodiscard]] int resting_group() const { return resting_group_; }
  /// Of that group.
  [[nodiscard]] SOG2D::Onlookers &onlookers() { return onlookers_; }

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

  [[nodiscard]] const SOG2D::SiteList &charges() const { return coulomb_.sites(); }
  const sog2d::Solution &solve(sog2d::Span<const sog2d::Site> sites);

  std::unique_ptr<SOG2D::CoulombPairs> pairs_;
  std::unique_ptr<SOG2D::StockSolver> stock_;

 private:
  static constexpr const char *NOT_INITIALIZED =
      "it has not been initialized; use 'run 0' first, without 'pre no'";

  void refusing(const std::function<void()> &action);
  void require_plan() const;
  [[nodiscard]] const sog2d::NearTable &table_of(const SOG2D::LongRange &law) const;
  void read_pair_styles();
  void refuse_half_of_splitting() const;
  void assign_tasks();
  void adopt_stock_accuracy();
  void plan_for_run();
  void share_plans();
  void warn_of_net_charge();
  void advise();
  void hand_over(const std::string &reason);
  SOG2D::SiteList::Options options_for(const SOG2D::LongRange &law, bool has_ghosts);
  bool is_partial(const SOG2D::LongRange &law);
  void review(sog2d::Moment moment);
  sog2d::Precision choose_precision();
  void verify();
  const sog2d::Solution &solve_walls(const sog2d::Wanted &wanted);
  [[nodiscard]] double units_of(const SOG2D::LongRange &law) const;
  void add_forces(const SOG2D::LongRange &law, const sog2d::Solution &solution,
                  double *forces) const;
  void add_results(const SOG2D::LongRange &law, const sog2d::Solution &solution);

  SOG2D::Activity activity_;
  SOG2D::Onlookers onlookers_;
  SOG2D::PairLoad pair_load_;
  SOG2D::HostDecomposition decomposition_;
  SOG2D::GroupCoupling groups_;
  SOG2D::StepLog log_;
  SOG2D::SplitReaders split_readers_;
  std::unique_ptr<SOG2D::DispersionPairs> tail_pairs_;
  std::unique_ptr<SOG2D::FourSiteWater> water_;
  std::unique_ptr<SOG2D::GhostForces> ghost_forces_;  // if the integrator would lose them
  SOG2D::LongRange coulomb_;
  SOG2D::LongRange tail_;
  std::vector<SOG2D::LongRange *> laws_;  // those of the two that are on
  sog2d::NearImages near_images_;
  double voltage_ = 0;  // of the last evaluation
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
