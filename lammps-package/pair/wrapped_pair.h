#pragma once

#include <memory>
#include <optional>

#include "pair.h"
#include "pair/thread_tallies.h"

namespace LAMMPS_NS::SOG2D {

/// A pair style that is, in every respect, the stock style that it holds. Holding one, unlike
/// deriving from it, needs neither its header nor its package until a user asks for it.
class WrappedPair : public Pair {
 public:
  WrappedPair(LAMMPS *lmp, const char *stock_name);

  void settings(int narg, char **arg) override;
  void coeff(int narg, char **arg) override;
  void modify_params(int narg, char **arg) override;
  void init_list(int which, NeighList *given) override;
  double init_one(int i, int j) override;
  void reinit() override;
  void setup() override { stock_->setup(); }
  void finish() override { stock_->finish(); }
  void reset_dt() override { stock_->reset_dt(); }
  void reset_grid() override { stock_->reset_grid(); }

  void compute(int eflag, int vflag) override;
  void compute_inner() override { stock_->compute_inner(); }
  void compute_middle() override { stock_->compute_middle(); }
  void compute_outer(int eflag, int vflag) override;
  double single(int i, int j, int type_i, int type_j, double r2, double coulomb_factor,
                double short_range_factor, double &force_over_r) override;
  double single_hessian(int i, int j, int type_i, int type_j, double r2, double *offset,
                        double coulomb_factor, double short_range_factor, double &force_over_r,
                        double *hessian) override;
  void born_matrix(int i, int j, int type_i, int type_j, double r2, double coulomb_factor,
                   double short_range_factor, double &slope, double &curvature) override;

  void write_restart(FILE *file) override { stock_->write_restart(file); }
  void write_restart_settings(FILE *file) override { stock_->write_restart_settings(file); }
  void read_restart(FILE *file) override;
  void read_restart_settings(FILE *file) override;
  void write_data(FILE *file) override { stock_->write_data(file); }
  void write_data_all(FILE *file) override { stock_->write_data_all(file); }

  void *extract(const char *name, int &dimensions) override;
  void *extract_peratom(const char *name, int &columns) override;
  void add_tally_callback(Compute *compute) override;
  void del_tally_callback(Compute *compute) override;
  double memory_usage() override { return Pair::memory_usage() + stock_->memory_usage(); }

 protected:
  [[nodiscard]] Pair &stock() const { return *stock_; }

  /// Takes over what LAMMPS reads from a pair style's members.
  virtual void mirror();

  /// Sets up this step's tallies. The virial is to be added pair by pair, never as F.r.
  void start_tallies(int eflag, int vflag);

  /// Initialises the stock style, and keeps from LAMMPS its request for a list.
  void init_stock();
  /// Of that request. Some styles make none when pppm/disp initialises them ahead of their turn.
  [[nodiscard]] std::optional<int> list_flags() const { return list_flags_; }

 private:
  void take_tallies();

  std::unique_ptr<Pair> stock_;
  std::optional<int> list_flags_;
  ThreadTallies thread_tallies_;
};

}  // namespace LAMMPS_NS::SOG2D
