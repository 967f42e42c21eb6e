#pragma once

#include <memory>
#include <string>
#include <vector>

#include "electrode/own_electrodes.h"

namespace LAMMPS_NS::SOG2D {

/// Fix electrode/conp, conq or thermo. Its init() decides whether our fix or the stock one does the
/// work. LAMMPS reaches only this front.
class FixElectrodeSOG2D : public Fix {
 public:
  FixElectrodeSOG2D(LAMMPS *lmp, int narg, char **arg, Ensemble ensemble);
  ~FixElectrodeSOG2D() override { vatom = nullptr; }  // which is the backend's

  int setmask() override { return own_.setmask(); }
  void post_constructor() override;
  int modify_param(int narg, char **arg) override;
  void init() override;

  void setup_pre_exchange() override { backend_->setup_pre_exchange(); }
  void setup_post_neighbor() override { backend_->setup_post_neighbor(); }
  void setup_pre_reverse(int eflag, int vflag) override
  {
    add_forces(&Fix::setup_pre_reverse, eflag, vflag);
  }
  void pre_force(int vflag) override { backend_->pre_force(vflag); }
  void pre_reverse(int eflag, int vflag) override { add_forces(&Fix::pre_reverse, eflag, vflag); }
  void post_run() override { backend_->post_run(); }

  double compute_scalar() override { return backend_->compute_scalar(); }
  double compute_vector(int electrode) override { return backend_->compute_vector(electrode); }
  double compute_array(int row, int column) override
  {
    return backend_->compute_array(row, column);
  }
  double memory_usage() override { return backend_->memory_usage(); }

  int pack_exchange(int i, double *buffer) override { return backend_->pack_exchange(i, buffer); }
  int unpack_exchange(int i, double *data) override { return backend_->unpack_exchange(i, data); }

 private:
  /// Nothing if our fix can serve the run.
  [[nodiscard]] std::string reason_for_stock_fix(bool is_respa) const;
  [[nodiscard]] bool has_empty_electrode() const;
  void fall_back(const std::string &reason);
  void modify_stock_fix(std::vector<std::string> words);
  void add_forces(void (Fix::*method)(int, int), int eflag, int vflag);

  std::vector<std::string> words_;  // with the stock style's name
  bool is_named_;                   // and not found by the suffix
  std::vector<std::vector<std::string>> modifications_;
  ElectrodeOptions options_;
  OwnElectrodes own_;
  std::unique_ptr<Fix> stock_;
  Fix *backend_ = &own_;
};

template <Ensemble ENSEMBLE>
struct FixElectrodeHolding : FixElectrodeSOG2D {
  FixElectrodeHolding(LAMMPS *lmp, int narg, char **arg)
      : FixElectrodeSOG2D(lmp, narg, arg, ENSEMBLE)
  {
  }
};

}  // namespace LAMMPS_NS::SOG2D
