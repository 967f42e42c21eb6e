#pragma once

#include <array>
#include <vector>

#include "host/neighboring.h"
#include "host/precision_choice.h"
#include "host/roster_maker.h"
#include "host/water_sites.h"
#include "near/pair_sum.h"
#include "pair/ghost_origins.h"

namespace LAMMPS_NS {
class KSpaceSOG2D;
}

namespace LAMMPS_NS::SOG2D {

/// What a pair style is to compute.
struct StyleTerms {
  bool has_coulomb = false;
  double coulomb_scale = 1;
  sog2d::ShortRange short_range;
  /// For each two types, the pairs that are this style's.
  std::vector<std::vector<sog2d::Roster::Rule>> served;
};

/// Connects a pair style to the core's sums over pairs.
class NearField : protected Pointers {
 public:
  NearField(LAMMPS *lmp, Pair &pair);

  void init();
  void set_terms(StyleTerms terms);

  /// Adds forces, and whatever tallies the pair style's flags ask for. The `listener`, if there
  /// is one, is told of each pair. Collective.
  void compute(KSpaceSOG2D &solver, const sog2d::Witness &listener);

  [[nodiscard]] sog2d::PairTerms single(const KSpaceSOG2D &solver, int type_i, int type_j,
                                        double charges, double r2, double coulomb_factor,
                                        double short_range_factor) const;

  [[nodiscard]] const sog2d::ShortRange &short_range() const { return terms_.short_range; }
  [[nodiscard]] GhostOrigins &ghosts() { return ghosts_; }
  [[nodiscard]] std::size_t listed_pairs() const;
  [[nodiscard]] std::size_t bytes() const;

 private:
  /// Both terms go in one sum, unless they act on different sites or over different distances.
  struct Part {
    bool has_coulomb = false;
    bool has_short_range = false;
    bool is_at_rest = false;
    sog2d::PairSum sum;
  };

  [[nodiscard]] bool has_tail() const { return terms_.short_range.shape().dispersion_cutoff > 0; }
  void keep_rosters(const KSpaceSOG2D &solver);
  [[nodiscard]] bool are_two_sums_faster(double coulomb_cutoff) const;
  void enrol(Part &part, const KSpaceSOG2D &solver);
  [[nodiscard]] sog2d::Interactions interactions(const KSpaceSOG2D &solver, bool coulomb,
                                                 bool short_range) const;
  [[nodiscard]] bool is_on_m_sites(const Part &part) const;
  sog2d::Particles particles_of(const Part &part, const KSpaceSOG2D &solver);
  sog2d::PairTotals add(Part &part, const KSpaceSOG2D &solver, const sog2d::PairOutput &output,
                        sog2d::Precision precision);
  sog2d::PairTotals add_moving(const KSpaceSOG2D &solver, const sog2d::PairOutput &output,
                               sog2d::Precision precision);
  sog2d::PairTotals add_resting(KSpaceSOG2D &solver, const sog2d::PairOutput &output);

  Pair &pair_;
  StyleTerms terms_;
  std::array<Part, 2> parts_;
  /// The pairs among atoms that nothing moves, which are summed only when there is a use for them.
  Part at_rest_;
  bool is_rest_enrolled_ = false;
  ListClock clock_;
  GhostOrigins ghosts_;
  RosterMaker roster_maker_;
  bool are_rosters_valid_ = false;
  WaterSites water_sites_;
  tagint broken_oxygen_ = 0;
  PrecisionChoice precision_;
};

}  // namespace LAMMPS_NS::SOG2D
