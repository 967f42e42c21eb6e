#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "solver/dispersion_mixing.h"
#include "solver/host.h"
#include "solver/near_field.h"
#include "solver/near_images.h"
#include "solver/term.h"

namespace sog2d {

/// The RMS force error against the direct sums, in the host's units.
struct Verification {
  double error = 0;
  std::size_t atoms = 0;
};

/// Of all ranks, in the host's units.
struct FarResult {
  double energy = 0;
  Virial virial{};
  /// These two come with the first evaluation of a run.
  std::optional<Rounding> rounding;  ///< of its steps, near fields included
  std::optional<Verification> verification;
};

/// The whole long-range interaction of a host's atoms, to the accuracy that was asked for.
///
/// An evaluation is any near fields and then the far field. A host may leave out either, repeat
/// either, or compute the near field by itself: the solver sees what it must catch up on. A plain
/// evaluation makes two reductions. What is not const is collective, and may throw a Refusal, after
/// which the solver must be set up again.
class Solver {
 public:
  /// The host must outlive it.
  explicit Solver(Host &host) : host_(host), comm_(host.decomposition().comm()) {}

  /// Before each run. Keeps the plans that will still do.
  void set_up(const Setup &setup);
  /// After that, gives the same plans to the solvers of all the `replicas`.
  void share_plans(const Communicator &replicas);
  /// Has the next set-up check them, for a host that has seen their errors change.
  void doubt_plans();
  /// Frees all plans.
  void switch_off();

  /// For a host that changes charges or adds atoms between evaluations.
  void note_new_charges();

  /// Returns this rank's share.
  PairTotals add_near_field(NearField &near_field, NearJob job);
  /// With the walls' images and their voltage.
  FarResult add_far_field(const AtomOutput &output);

  /// The table of each law that is among some terms, added to their other interactions.
  [[nodiscard]] Interactions with_tables(const NearTerms &terms, Interactions all) const;

  /// Makes the solver ready for the next three, with the atoms as they are now.
  void follow_atoms();
  /// Coulomb's far field at this rank's sensors, for a constant of 1.
  void add_far_potentials(const SensorGroups &groups, Precision precision, bool keeps_density,
                          double *potentials);
  /// This rank's share of the far field's force on some atoms from others, and of half their
  /// energy. The tests are of group masks.
  Field far_field_between(const std::function<bool(int)> &is_acted_on,
                          const std::function<bool(int)> &is_source);
  /// The whole of Coulomb's field at points of this rank's, for a constant of 1. The atoms' ghosts
  /// must reach a cutoff from each, and the host must have named them.
  std::vector<Field> fields_at(Span<const Vec3> points);

  /// On the lower and the upper wall, at the voltage of the last evaluation.
  std::array<double, 2> wall_charges();

  /// Those of the two laws that are on, Coulomb's first.
  [[nodiscard]] const std::vector<Term *> &terms() const { return terms_; }
  /// Null if the law is off.
  [[nodiscard]] Term *term(Law law) const;
  /// That of the set-up, unless a stock solver would have been more accurate.
  [[nodiscard]] double accuracy() const { return setup_.accuracy; }
  /// Whether the host computes a near field by itself, by Ewald's formula.
  [[nodiscard]] bool has_foreign_near_field() const;
  [[nodiscard]] int resting_groups() const { return setup_.resting_groups; }
  /// That of the evaluation to come.
  [[nodiscard]] Precision next_precision() const { return precision_.foresee(host_.run_state()); }
  [[nodiscard]] std::size_t bytes() const;

 private:
  /// The atoms as a near field found them, which the far field need not observe again.
  struct Observed {
    Numbering numbering;
    std::int64_t step;
    Box box;
    std::uint64_t checksum;
    const NearField *by;

    [[nodiscard]] bool may_hold_for(const Atoms &atoms, const RunState &state) const;
  };

  void set_up_coulomb(TermSetup setup, double share, const Atoms &atoms);
  void set_up_dispersion(TermSetup setup, double share, const Atoms &atoms);
  Term &switch_on(std::unique_ptr<Term> &term);

  [[nodiscard]] SiteList::Options options_for(const Term &term, const Atoms &atoms,
                                              bool are_atoms_ready);
  void take_census(const Atoms &atoms, bool are_atoms_ready, bool checks_types = true);
  [[noreturn]] void refuse_broken_water(const Atoms &atoms) const;
  void prepare_near_field(const Atoms &atoms, const NearField *near_field);
  void review(StepPhase phase);
  void announce(const Term &term, const std::optional<NewPlan> &plan);

  [[nodiscard]] double units_of(const Term &term) const;
  [[nodiscard]] PrecisionRequest precision_request(const Atoms &atoms) const;
  Precision choose_precision(const Atoms &atoms);
  Verification verify();
  void start_near_images(const Atoms &atoms, const Wanted &wanted, Reduction &reduction);
  bool try_far_field(const Atoms &atoms, const Wanted &wanted);

  Host &host_;
  Communicator comm_;
  Setup setup_;
  std::unique_ptr<Term> coulomb_, dispersion_;
  std::vector<Term *> terms_;
  DispersionMixing mixing_;
  TypeSet charged_types_;
  NearImages near_images_;
  double voltage_ = 0;

  Activity activity_;
  PrecisionChoice precision_{true};
  Rounding rounding_;
  Reduction reduction_;
  std::optional<Observed> observed_;
  std::int64_t broken_oxygen_ = 0;           // that a near field has met on this rank
  std::vector<const Solution *> solutions_;  // of each term
};

}  // namespace sog2d
