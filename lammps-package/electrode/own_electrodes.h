#pragma once

#include <memory>

#include "electrode/electrodes.h"
#include "electrode/options.h"
#include "fix.h"
#include "kspace/kspace_sog2d.h"
#include "random_mars.h"

namespace LAMMPS_NS::SOG2D {

/// The work of fix electrode when sog2d solves.
class OwnElectrodes : public Fix, private sog2d::ElectrodeHost {
 public:
  OwnElectrodes(LAMMPS *lmp, int narg, char **arg, const ElectrodeOptions &options);
  ~OwnElectrodes() noexcept override = default;  // which that of Fix need not be

  int setmask() override;
  void init() override;
  void setup_post_neighbor() override;
  void setup_pre_reverse(int eflag, int vflag) override { pre_reverse(eflag, vflag); }
  void pre_force(int vflag) override;
  void pre_reverse(int eflag, int vflag) override;
  void post_run() override;

  double compute_scalar() override;
  double compute_vector(int electrode) override;
  double compute_array(int electrode, int column) override;
  int pack_forward_comm(int count, int *atoms, double *buffer, int crosses, int *images) override;
  void unpack_forward_comm(int count, int first, double *buffer) override;
  double memory_usage() override { return static_cast<double>(electrodes_.bytes()); }

 private:
  std::vector<double> targets() override;
  std::optional<double> total_charge() override;
  Noise noise() override;
  double *charges() override;
  void copy_to_ghosts(double *of_atoms) override;
  const double *etas() override;
  double longest_reach() override;
  void log(const std::string &line) override;
  void warn(const std::string &problem) override;

  template <typename Action>
  void use_solver(const Action &action);
  /// The size of the user's unit of potential.
  [[nodiscard]] double volt() const;
  void note_zero_of_potential();

  const ElectrodeOptions &options_;
  KSpaceSOG2D *kspace_ = nullptr;
  double *copied_ = nullptr;  // to the ghosts
  std::unique_ptr<RanMars> random_;
  sog2d::Electrodes electrodes_;
};

}  // namespace LAMMPS_NS::SOG2D
