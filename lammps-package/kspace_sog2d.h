#ifdef KSPACE_CLASS
// clang-format off
KSpaceStyle(sog2d,KSpaceSOG2D);
// clang-format on
#else

#ifndef LMP_KSPACE_SOG2D_H
#define LMP_KSPACE_SOG2D_H

#include <memory>
#include <string>

#include "planning/supervisor.h"
#include "sog2d_activity.h"
#include "sog2d_coulomb_pairs.h"
#include "sog2d_decomposition.h"
#include "sog2d_groups.h"
#include "sog2d_log.h"
#include "sog2d_settings.h"
#include "sog2d_sites.h"

namespace LAMMPS_NS {

class KSpaceSOG2D : public SOG2D::Settings {
 public:
  explicit KSpaceSOG2D(LAMMPS *lmp);

  void init() override;
  /// Has nothing to do: compute() notices changes of the box and of its division by itself.
  void setup() override {}
  void compute(int eflag, int vflag) override;
  void compute_group_group(int group_a, int group_b, int overlap_only) override;
  void qsum_qsq(int warning_flag) override;
  double memory_usage() override;

  /// Lets the splitting catch up with changed charges, before the near field is computed.
  void before_near_field();

  [[nodiscard]] const sog2d::Supervisor &supervisor() const;
  [[nodiscard]] const SOG2D::FourSiteWater &water() const { return *water_; }

 protected:
  /// The group of atoms that a fix will charge, as a mask.
  [[nodiscard]] virtual int electrode_mask() const;

  /// Collects the sites as they are now, and makes the solver ready for them.
  void follow_atoms();
  const sog2d::Solution &solve(sog2d::Span<const sog2d::Site> sites);

  SOG2D::SiteList sites_;
  std::unique_ptr<SOG2D::CoulombPairs> pairs_;

 private:
  template <typename Action>
  void refusing(const Action &action);
  [[nodiscard]] sog2d::Request request();
  void plan_for_run();
  void collect(bool has_ghosts);
  void review(sog2d::Moment moment);
  void publish_splitting();
  void add_results(const sog2d::Solution &solution);

  SOG2D::Activity activity_;
  SOG2D::HostDecomposition decomposition_;
  SOG2D::GroupCoupling groups_;
  SOG2D::PlanLog log_;
  std::unique_ptr<SOG2D::FourSiteWater> water_;
  std::unique_ptr<sog2d::Supervisor> supervisor_;
  int electrode_mask_ = 0;
  std::string obstacle_;  // why there is no plan, or nothing
};

}  // namespace LAMMPS_NS

#endif
#endif
