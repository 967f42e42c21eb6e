#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "atoms/selection_maker.h"
#include "atoms/water_sites.h"
#include "control/precision_choice.h"
#include "near/pair_sum.h"
#include "near/prepared_term.h"
#include "solver/near_terms.h"

namespace sog2d {

/// One evaluation of a near field.
struct NearJob {
  /// Coulomb's constant and the factors of bonded pairs. The solver adds its tables.
  Interactions interactions;
  AtomOutput output;
  /// For each ghost, whether this rank takes its pairs. Null if each is taken on both sides.
  const std::vector<char> *taken_ghosts = nullptr;
  bool includes_resting = true;             ///< the pairs among the atoms that nothing moves
  PairListener listener{};                  ///< is told of each pair, if there is one
  const Oscillator *oscillators = nullptr;  ///< of each atom, if a term needs induced charges
};

/// The pairs of some of a host's styles: a share of the solver's near fields, and short-range
/// terms. Solver::add_near_field() computes it.
class NearField {
 public:
  /// Of the requested error: what the tables of curves may add, and what each is made for.
  static constexpr double SHARE_OF_TABLES = 0.2;
  static constexpr double SHARE_OF_ONE_TABLE = 0.15;

  NearField() { at_rest_.is_at_rest = true; }

  /// Before each run.
  void set_up();
  void set_terms(NearTerms terms);

  [[nodiscard]] bool has_coulomb() const { return terms_.has_coulomb(); }
  [[nodiscard]] bool has_tail() const { return terms_.has_tail(); }
  [[nodiscard]] std::size_t listed_pairs() const;
  [[nodiscard]] std::size_t bytes() const;

 private:
  friend class Solver;

  static constexpr int NO_TERM = -1;

  /// What the kernel takes in one pass.
  struct Subset {
    bool has_coulomb = false;
    int term = NO_TERM;
    /// Whether it has only the pairs that cannot go along with Coulomb's term, since they have
    /// charges and yet are to have no near field.
    bool is_remainder = false;
  };

  /// All terms go in one sum, unless they act on different sites or over different distances.
  struct Part {
    std::vector<Subset> subsets;
    std::vector<Interactions> interactions;  // of each
    bool is_on_m_sites = false;
    bool is_at_rest = false;
    PairSum sum;
  };

  PairTotals compute(const Atoms &atoms, const NearJob &job, int resting_groups,
                     const PrecisionRequest &request, Rounding &rounding);
  void prepare(const Atoms &atoms, const NearJob &job, double error);
  void arrange(const Atoms &atoms, const NearJob &job);
  void add_with_coulomb(Part &part, int term) const;
  [[nodiscard]] int busiest_term(const Atoms &atoms) const;
  [[nodiscard]] bool are_two_sums_faster(const Atoms &atoms, const NearJob &job, int term) const;
  void select(Part &part, const Atoms &atoms, const NearJob &job);
  [[nodiscard]] Interactions interactions_of(const Subset &subset, Interactions all) const;
  Particles enter(Part &part, const Atoms &atoms, const NearJob &job);
  PairTotals add(Part &part, const Atoms &atoms, const NearJob &job, const AtomOutput &output,
                 Precision precision);
  double measure_tables(const Atoms &atoms, const NearJob &job, const PrecisionRequest &request);

  NearTerms terms_;
  std::vector<PreparedTerm> prepared_;  // for each short-range term
  std::array<Part, 2> parts_;
  /// The pairs among atoms that nothing moves, which are summed only when there is a use for them.
  Part at_rest_;
  double coulomb_neighbors_ = 0;  // of a charge, as the plan has surveyed them
  double unit_charge_ = 1;
  double caution_ = 1;  // on the tables' error, once they have been found to need it
  bool are_tables_measured_ = false;
  int resting_groups_ = 0;
  bool is_rest_selected_ = false;
  Numbering numbering_;
  SelectionMaker selection_maker_;
  bool are_selections_valid_ = false;
  WaterSites water_sites_;
  std::int64_t broken_oxygen_ = 0;
  PrecisionChoice precision_{false};
};

}  // namespace sog2d
