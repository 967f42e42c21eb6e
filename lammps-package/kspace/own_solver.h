#pragma once

#include <map>
#include <memory>

#include "host/ghost_forces.h"
#include "host/ghost_reach.h"
#include "host/solver_host.h"
#include "kspace/backend.h"
#include "kspace/core_use.h"
#include "kspace/coulomb_pairs.h"
#include "kspace/dispersion_pairs.h"
#include "kspace/log.h"
#include "kspace/pair_load.h"
#include "kspace/settings.h"
#include "kspace/slow_styles.h"
#include "kspace/split_readers.h"

namespace LAMMPS_NS::SOG2D {

/// The kspace style's work when sog2d solves.
class OwnSolver : public SolverHost, public Backend {
 public:
  /// Compute group/group adds two corrections that suit Ewald's sum in three dimensions. One is
  /// divided by the slab factor, so the style shows this one; the other is undone here.
  static constexpr double SLAB_FACTOR = 1e200;

  OwnSolver(LAMMPS *lmp, Settings &front);
  ~OwnSolver() noexcept override = default;

  /// Reads the input and plans. Throws Unsupported. If it `is_resumed`, a run is under way.
  void init(bool serves_stock_electrodes, bool is_resumed);
  void share_plans(MPI_Comm replicas);
  /// Once it is certain that sog2d solves.
  void finish_init();
  void switch_off();
  [[nodiscard]] bool solves(sog2d::Law law) const { return solver_.term(law) != nullptr; }

  void compute(int eflag, int vflag, const sog2d::AtomOutput &output) override;
  void compute_group_group(int group_a, int group_b, int overlap_only) override;
  void qsum_qsq(int warning_flag) override;
  double memory_usage() override { return static_cast<double>(solver_.bytes()); }

  [[nodiscard]] int threads() const override { return front_.threads(); }
  [[nodiscard]] double dispersion_cutoff_of(const Pair &pair) const override;
  [[nodiscard]] std::vector<std::vector<bool>> uncovered_types_of(const Pair &pair) const override
  {
    return pairs_->uncovered_types_of(pair);
  }
  /// The group of atoms that a fix will charge, as a mask.
  [[nodiscard]] int electrode_mask() const { return electrode_mask_; }

 private:
  [[nodiscard]] double coulomb_constant() const override;
  [[nodiscard]] sog2d::Walls walls() const override { return front_.wall_options().walls(); }
  [[nodiscard]] double voltage() override;
  bool is_near_field_partial(sog2d::Law law) override;
  void check_charged_types(const sog2d::TypeSet &types) override;
  void note_new_plan(const sog2d::Term &term, const sog2d::NewPlan &plan) override;

  [[nodiscard]] bool has_stock_electrodes() const;
  void read_pair_styles();
  void check_stock_electrodes(bool are_served) const;
  [[nodiscard]] bool may_hand_over() const;
  [[nodiscard]] bool is_half_of_splitting_used() const;
  void refuse_half_of_splitting() const;
  void refuse_coming_tilt() const;
  sog2d::Setup make_setup();
  void find_stock_splitting();
  void tell_of_stock_splitting(const char *pairs);
  [[nodiscard]] bool is_split_used() const;
  [[nodiscard]] sog2d::CutoffFreedom cutoff_freedom() const;
  [[nodiscard]] bool may_show_splitting(const sog2d::Setup &setup);
  [[nodiscard]] double longest_cutoff(sog2d::Law law) const;
  void free_cutoffs(sog2d::Setup &setup);
  [[nodiscard]] bool has_longer_cutoff() const;
  [[nodiscard]] double needed_reach() const;
  void reach_with_ghosts();
  void plan_for_run(const sog2d::Setup &setup);
  void publish_splitting(const sog2d::Term &term);
  void advise();
  void keep_sorting_small();

  Settings &front_;
  std::unique_ptr<CoulombPairs> pairs_;
  std::unique_ptr<DispersionPairs> tail_pairs_;
  std::unique_ptr<GhostForces> ghost_forces_;  // if the integrator would lose them
  int electrode_mask_ = 0;
  bool is_planning_for_run_ = false;
  std::map<int, double> self_energy_of_mask_;  // as compute group/group found it in its init()
  GhostReach ghost_reach_;
  bool can_move_ghosts_ = true;
  PairLoad pair_load_;
  SplitReaders split_readers_;
  SlowStyles slow_styles_;
  CoreUse core_use_;
  Log log_;
};

}  // namespace LAMMPS_NS::SOG2D
