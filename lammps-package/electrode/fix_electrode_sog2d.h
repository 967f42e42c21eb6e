#pragma once

#include <memory>
#include <string>
#include <vector>

#include "electrode/couplings.h"
#include "electrode/matrices.h"
#include "electrode/potentiostat.h"
#include "fix.h"

namespace LAMMPS_NS::SOG2D {

/// Fix electrode/conp, conq or thermo on sog2d's kernels. It is the stock fix whenever sog2d does
/// not solve.
class FixElectrodeSOG2D : public Fix {
 public:
  FixElectrodeSOG2D(LAMMPS *lmp, int narg, char **arg, Ensemble ensemble);

  int setmask() override;
  void post_constructor() override;
  int modify_param(int narg, char **arg) override;
  void init() override;

  void setup_pre_exchange() override;
  void setup_post_neighbor() override;
  void setup_pre_reverse(int eflag, int vflag) override;
  void pre_force(int vflag) override;
  void pre_reverse(int eflag, int vflag) override;
  void post_run() override;

  double compute_scalar() override;
  double compute_vector(int electrode) override;
  double compute_array(int electrode, int column) override;
  double memory_usage() override;

  int pack_exchange(int i, double *buffer) override;
  int unpack_exchange(int i, double *buffer) override;

 private:
  template <typename Action>
  void refusing(const Action &action);
  void hand_over(const std::string &reason);
  [[nodiscard]] bool has_empty_electrode() const;
  void note_zero_of_potential();
  [[nodiscard]] bool is_electrolyte_charged() const;
  void update_charges(Couplings &couplings);
  void add_forces(int vflag);

  std::vector<std::string> words_;  // with the stock style's name
  bool is_named_;                   // and not found by the suffix
  std::vector<std::vector<std::string>> modifications_;
  std::unique_ptr<Fix> stock_;

  ElectrodeOptions options_;
  KSpaceSOG2D *solver_ = nullptr;
  ElectrodeAtoms atoms_;
  Matrices matrices_;
  Potentiostat potentiostat_;
  std::unique_ptr<Couplings> couplings_;
  std::vector<double> totals_;  // the charge of each electrode

  struct Effort {
    double seconds = 0;
    int updates = 0;
    double iterations = 0;
    bool has_failed = false;
  } effort_;  // in this run
};

template <Ensemble ENSEMBLE>
struct FixElectrodeHolding : FixElectrodeSOG2D {
  FixElectrodeHolding(LAMMPS *lmp, int narg, char **arg)
      : FixElectrodeSOG2D(lmp, narg, arg, ENSEMBLE)
  {
  }
};

}  // namespace LAMMPS_NS::SOG2D
