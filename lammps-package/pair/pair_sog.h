#pragma once

#include <array>
#include <optional>
#include <vector>

#include "host/extract.h"
#include "host/solver_host.h"
#include "pair/ghost_origins.h"
#include "pair/stock_styles.h"
#include "pair/wrapped_pair.h"

namespace LAMMPS_NS::SOG2D {

/// A stock pair style whose pairs are summed by the core, with the near field of whatever splitting
/// the solver has chosen. Under the suffix it is the stock style whenever sog2d does not solve.
class PairSOG : public WrappedPair {
 public:
  enum class Naming { OWN, SUFFIXED };

  PairSOG(LAMMPS *lmp, const StockStyle &style, Naming naming);

  [[nodiscard]] bool has_coulomb() const { return has_long_coulomb(stock()); }
  [[nodiscard]] bool can_have_tail() const { return sog2d::attraction_of(style_.form).has_value(); }
  /// The C of -C/r^6, if that has a tail.
  double dispersion_between(int type_i, int type_j);
  /// Nothing if it differs between types.
  std::optional<double> coulomb_scale();
  /// The cutoff of each type with itself, or 0 if it has no term. It needs no initialisation.
  [[nodiscard]] std::vector<double> short_range_of_types() const;
  /// Changes whenever a coefficient may have.
  [[nodiscard]] int revision() const { return revision_; }
  [[nodiscard]] std::size_t listed_pairs() const { return near_field_.listed_pairs(); }

  void settings(int narg, char **arg) override;
  void init_style() override;
  double init_one(int i, int j) override;
  void reinit() override;

  void compute(int eflag, int vflag) override;
  void compute_outer(int eflag, int vflag) override;
  double single(int i, int j, int type_i, int type_j, double r2, double coulomb_factor,
                double short_range_factor, double &force_over_r) override;

  int pack_forward_comm(int count, int *atoms, double *buffer, int crosses, int *images) override;
  void unpack_forward_comm(int count, int first, double *buffer) override;

  void write_restart(FILE *file) override;
  void write_restart_settings(FILE *file) override;
  void read_restart(FILE *file) override;
  void read_restart_settings(FILE *file) override;

  double memory_usage() override;

 private:
  void mirror() override;
  void take_stock_name();
  /// Null if the stock style is to compute.
  [[nodiscard]] SolverHost *solver() const;
  [[nodiscard]] sog2d::PairSelection::Rule share_of_molecules() const;
  [[nodiscard]] double dispersion_cutoff() const;
  [[nodiscard]] bool is_list_needed() const;
  void resume_solver();
  void forget_terms();
  void read_terms();
  [[nodiscard]] sog2d::Interactions interactions() const;
  void add_near_field(SolverHost &host);
  std::array<double, 6> moment_of_forces();
  sog2d::PairListener tally_computes();
  void write_format_version(FILE *file) const;
  void read_format_version(FILE *file) const;

  const StockStyle &style_;
  Naming naming_;
  std::vector<std::vector<sog2d::PairSelection::Rule>> served_;
  sog2d::PairSelection::Rule share_ = sog2d::PairSelection::ALL;
  std::optional<int> requested_;  // the flags of LAMMPS's list, if there is one
  bool are_terms_read_ = false;
  int revision_ = 0;
  std::optional<double> coulomb_scale_;
  GhostOrigins ghosts_;
  sog2d::NearField near_field_;
};

}  // namespace LAMMPS_NS::SOG2D
