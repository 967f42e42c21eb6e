#pragma once

#include <memory>
#include <new>
#include <string>
#include <vector>

#include "host/decomposition.h"
#include "host/force_readers.h"
#include "host/topology.h"
#include "host/water.h"
#include "solver/solver.h"
#include "support/refusal.h"

namespace LAMMPS_NS::SOG2D {

/// The core's solver in LAMMPS, as all styles reach it. The kspace style sets it up.
class SolverHost : public sog2d::Host, protected Pointers {
 public:
  explicit SolverHost(LAMMPS *lmp);
  ~SolverHost() noexcept override = default;  // which that of Pointers need not be

  /// Calls action(solver), and makes a LAMMPS error of what it throws, or of there being no plan.
  template <typename Action>
  void use(const Action &action)
  {
    require_plan();
    const sog2d::ThreadScope scope(threads());
    try {
      action(solver_);
    } catch (const sog2d::Refusal &refusal) {
      obstacle_ = refusal.what();
      require_plan();
    } catch (const std::bad_alloc &) {
      run_out_of_memory();
    }
  }
  [[nodiscard]] virtual int threads() const = 0;
  /// After an error that use() has not seen.
  void require_set_up() { obstacle_ = NOT_INITIALIZED; }
  /// Its tables are those of the last set-up, so it stops if that lacked one of these laws.
  [[nodiscard]] const sog2d::Solver &solver_for(bool coulomb, bool dispersion) const;

  /// Where this style's near field of dispersion ends, or 0 if it has no tail.
  [[nodiscard]] virtual double dispersion_cutoff_of(const Pair &pair) const = 0;
  /// That of the stock solver, on which the energies of soft pairs and uncovered ones depend.
  [[nodiscard]] double stock_g_ewald() const { return stock_g_ewald_; }
  /// For each two types, whether this style is to leave them just the far field of that splitting.
  /// Empty if there are none.
  [[nodiscard]] virtual std::vector<std::vector<bool>> uncovered_types_of(
      const Pair &pair) const = 0;
  /// The RMS force that one table of curves may add.
  [[nodiscard]] double error_of_table() const
  {
    return sog2d::NearField::SHARE_OF_ONE_TABLE * solver_.accuracy();
  }
  void note_time_of_pairs(double seconds) { seconds_of_pairs_ += seconds; }
  /// Whether the forces among the electrodes, if nothing moves them, are wanted in this step.
  bool needs_resting_forces(bool is_tallied);
  [[nodiscard]] const ForceReaders &force_readers() const { return force_readers_; }
  [[nodiscard]] bool has_water() const { return water_ != nullptr; }

  [[nodiscard]] const sog2d::Decomposition &decomposition() const override
  {
    return decomposition_;
  }
  [[nodiscard]] sog2d::Atoms atoms() override;
  [[nodiscard]] sog2d::RunState run_state() const override;

 protected:
  static constexpr const char *NOT_INITIALIZED =
      "it has not been initialized; use 'run 0' first, without 'pre no'";

  void require_plan() const;
  void run_out_of_memory();

  HostDecomposition decomposition_;
  HostTopology topology_;
  ForceReaders force_readers_;
  std::unique_ptr<HostWater> water_;
  sog2d::Solver solver_{*this};
  double stock_g_ewald_ = 0;
  double seconds_of_pairs_ = 0;
  std::string obstacle_ = NOT_INITIALIZED;  // why there is no plan, or nothing
};

/// A kspace style of ours.
class SolverStyle {
 public:
  /// Null while a stock solver runs in its place.
  [[nodiscard]] virtual SolverHost *solver_host() = 0;
  /// Takes a run without a set-up back from a stock solver that came in for pair_write.
  virtual void resume() = 0;

 protected:
  ~SolverStyle() = default;
};

/// Where a style's results go, with the tallies of each atom that its flags ask for.
sog2d::AtomOutput output_to(const Atom &atom, int has_energies, double *eatom, int has_virials,
                            double **vatom, int eflag_global, int vflag_global);

/// Null unless sog2d solves this run.
SolverHost *solver_host_of(const Force &force);

}  // namespace LAMMPS_NS::SOG2D
