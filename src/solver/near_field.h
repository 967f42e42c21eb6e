#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "atoms/selection_maker.h"
#include "atoms/water_sites.h"
#include "control/precision_choice.h"
#include "near/pair_sum.h"

namespace sog2d {

/// What a near field is to compute.
struct NearTerms {
  bool has_coulomb = false;
  bool is_on_m_sites = false;  ///< Coulomb's term, in four-site water
  ShortRange short_range;
  /// For each two types, the pairs that are this near field's.
  std::vector<std::vector<PairSelection::Rule>> served;
};

/// One evaluation of a near field.
struct NearJob {
  /// Coulomb's constant and the factors of bonded pairs. The solver adds its tables.
  Interactions interactions;
  AtomOutput output;
  /// For each ghost, whether this rank takes its pairs. Null if each is taken on both sides.
  const std::vector<char> *taken_ghosts = nullptr;
  bool includes_resting = true;  ///< the pairs among the atoms that nothing moves
  PairListener listener{};       ///< is told of each pair, if there is one
};

/// The pairs of one of a host's styles: a share of the solver's near fields, and a short-range
/// term. Solver::add_near_field() computes it.
class NearField {
 public:
  NearField() { at_rest_.is_at_rest = true; }

  /// Before each run.
  void set_up();
  void set_terms(NearTerms terms);

  [[nodiscard]] bool has_coulomb() const { return terms_.has_coulomb; }
  [[nodiscard]] bool has_tail() const { return short_range().shape().dispersion_cutoff > 0; }
  [[nodiscard]] const ShortRange &short_range() const { return terms_.short_range; }
  [[nodiscard]] std::size_t listed_pairs() const;
  [[nodiscard]] std::size_t bytes() const;

 private:
  friend class Solver;

  /// Both terms go in one sum, unless they act on different sites or over different distances.
  struct Part {
    bool has_coulomb = false;
    bool has_short_range = false;
    bool is_at_rest = false;
    PairSum sum;
  };

  PairTotals compute(const Atoms &atoms, const NearJob &job, int resting_groups,
                     const PrecisionRequest &request, Rounding &rounding);
  void keep_selections(const Atoms &atoms, const NearJob &job);
  [[nodiscard]] bool are_two_sums_faster(const Atoms &atoms, const NearJob &job) const;
  void select(Part &part, const Atoms &atoms, const NearJob &job);
  [[nodiscard]] Interactions interactions(Interactions all, bool coulomb, bool short_range) const;
  [[nodiscard]] bool is_on_m_sites(const Part &part) const;
  Particles particles_of(const Part &part, const Atoms &atoms);
  PairTotals add(Part &part, const Atoms &atoms, const Interactions &all, const AtomOutput &output,
                 Precision precision);

  NearTerms terms_;
  std::array<Part, 2> parts_;
  /// The pairs among atoms that nothing moves, which are summed only when there is a use for them.
  Part at_rest_;
  double coulomb_neighbors_ = 0;  // of a charge, as the plan has surveyed them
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
