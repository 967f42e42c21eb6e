#pragma once

#include <array>
#include <optional>
#include <vector>

#include "host/drude.h"
#include "host/extract.h"
#include "host/solver_host.h"
#include "pair/ghost_origins.h"
#include "pair/shared_sums.h"
#include "pair/style_terms.h"
#include "pair/wrapped_pair.h"

namespace LAMMPS_NS::SOG2D {

/// A stock pair style whose pairs are summed by the core, with the near field of whatever splitting
/// the solver has chosen. Under the suffix it is the stock style whenever sog2d does not solve.
class PairSOG : public WrappedPair {
 public:
  enum class Naming { OWN, SUFFIXED };

  PairSOG(LAMMPS *lmp, const StockStyle &style, Naming naming);

  /// Null for a stock style, and for one of ours whose input only the stock style can serve.
  static PairSOG *as_ours(Pair *pair);

  /// Whether the core sums its pairs in this run.
  [[nodiscard]] bool is_summed() const { return solver() != nullptr; }
  [[nodiscard]] bool has_coulomb() const { return has_long_coulomb(stock()); }
  [[nodiscard]] bool can_have_tail() const
  {
    return sog2d::attraction_of(style_.form) && style_.addition != Addition::SOFT_CORE;
  }
  [[nodiscard]] bool may_have_curves() const
  {
    return style_.form == Form::TABULATED || style_.addition != Addition::NONE;
  }
  /// The C of -C/r^6, if that has a tail.
  double dispersion_between(int type_i, int type_j);
  /// Nothing if it differs between types.
  std::optional<double> coulomb_scale();
  /// See StyleTerms::reaches_of_types().
  std::vector<double> reaches_of_types(double error) { return reader_.reaches_of_types(error); }
  /// Changes whenever a coefficient may have.
  [[nodiscard]] int revision() const { return revision_; }
  [[nodiscard]] std::size_t listed_pairs() const { return sums_.listed_pairs(); }

  void settings(int narg, char **arg) override;
  void coeff(int narg, char **arg) override;
  void init_style() override;
  double init_one(int i, int j) override;
  void reinit() override;
  void setup() override;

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
  [[nodiscard]] bool needs_oscillators() const;
  /// These two decide, at each initialisation, whether it is left to the stock style although sog2d
  /// solves. The solver has gone by the first.
  [[nodiscard]] bool can_be_summed() const;
  [[nodiscard]] bool is_worth_summing(const SolverHost &host);
  /// Null if the stock style is to compute.
  [[nodiscard]] SolverHost *solver() const;
  [[nodiscard]] sog2d::PairSelection::Rule share_of_molecules() const;
  [[nodiscard]] double dispersion_cutoff() const;
  void join_team();
  [[nodiscard]] bool is_list_needed() const;
  void resume_solver();
  void forget_terms();
  const sog2d::NearTerms &terms();
  sog2d::Interactions interactions();
  [[nodiscard]] bool is_last_of_team() const;
  void add_near_fields(SolverHost &host);
  void add_near_fields_to_sum(SolverHost &host);
  std::array<double, 6> moment_of_forces();
  sog2d::PairListener tally_computes();
  void write_format_version(FILE *file) const;
  void read_format_version(FILE *file) const;

  const StockStyle &style_;
  Naming naming_;
  bool is_left_to_stock_ = false;
  std::vector<std::vector<bool>> served_;
  sog2d::PairSelection::Rule share_ = sog2d::PairSelection::ALL;
  std::optional<int> requested_;  // the flags of LAMMPS's list, if there is one
  StyleTerms reader_;
  std::optional<sog2d::NearTerms> terms_;
  int revision_ = 0;

  /// The styles whose pairs the last of them sums, this one among them.
  std::vector<PairSOG *> team_{this};
  bool is_team_whole_ = false;        // of the hybrid
  sog2d::Interactions interactions_;  // of this step, as a hybrid may give each style its own
  std::vector<SharedSums::Member> members_;
  SharedSums sums_;
  GhostOrigins ghosts_;
  Drude drude_;
};

}  // namespace LAMMPS_NS::SOG2D
