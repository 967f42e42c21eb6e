#pragma once

#include <optional>
#include <vector>

#include "arrays/aim.h"
#include "arrays/distant_fields.h"
#include "arrays/exclusions.h"
#include "mesh/strips.h"
#include "solver/solver.h"

namespace sog2d {

/// The host of a solver for callers who have nothing but arrays. It takes each problem as the next
/// step of a run, or if it is unlike the last as the start of one.
class ArraySolver : private Host {
 public:
  enum class Use { ONCE, FRAMES };

  explicit ArraySolver(Use use = Use::FRAMES, const Communicator &comm = {});

  /// Collective. Throws a Refusal, after which it may be used again.
  void solve(const sog2d_problem &given, sog2d_result &result);

 private:
  /// What shows only once a problem is solved: how crowded and how ordered the charges are.
  struct Structure {
    double pairs;
    double energy;
    double mean_force;  // over that between neighbours, and with each one capped
  };

  [[nodiscard]] const Decomposition &decomposition() const override { return strips_; }
  [[nodiscard]] Atoms atoms() override;
  [[nodiscard]] RunState run_state() const override { return state_; }
  [[nodiscard]] Walls walls() const override { return problem_.walls; }
  [[nodiscard]] double voltage() override { return problem_.voltage; }
  [[nodiscard]] Span<const Vec3> probed_points() const override { return probed_; }

  void solve_problem();
  void solve_charges();
  void list_points(const DistantFields &distant);
  [[nodiscard]] bool is_like_planned(const Structure &now) const;
  void follow_problem();
  void start_run(const Aim &aim);
  Structure evaluate();
  [[nodiscard]] double mean_force() const;
  void collect_fields();
  void refuse_coincident() const;
  void write(const sog2d_problem &given, const UprightBox &box, sog2d_result &result) const;

  Strips strips_;
  Problem problem_;
  LocalAtoms local_;
  Exclusions exclusions_{local_};
  Solver solver_{*this};
  NearField near_field_;
  RunState state_;
  Setup setup_;
  std::optional<Aim> planned_for_;  // nothing if the next problem must start afresh
  bool do_plans_last_;              // as far as the last one shows
  Cell last_cell_;
  Structure planned_structure_{};

  /// The uncharged atoms and the targets that are near the charges, as places among the fields.
  std::vector<std::size_t> points_;
  std::vector<Vec3> probed_;               // their positions, on the first rank
  Vec3 spans_{};                           // that a mesh must cover
  std::vector<double> forces_, energies_;  // of the local atoms
  std::vector<Field> fields_;              // at all atoms, and then all targets
  PairTotals totals_;
  std::array<double, 2> wall_charges_{};
};

}  // namespace sog2d
