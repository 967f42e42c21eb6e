#pragma once

#include <memory>
#include <vector>

#include "electrode/couplings.h"
#include "electrode/matrices.h"
#include "electrode/potentiostat.h"

namespace sog2d {

/// Gives the atoms of electrodes the charges that hold them at their potentials. What is not const
/// is collective, and may throw a Refusal.
class Electrodes {
 public:
  /// What the updates of a run have taken.
  struct Effort {
    double seconds = 0;
    int updates = 0;
    double iterations = 0;
    bool has_failed = false;  ///< to reach the threshold
  };

  /// The first two must outlive it.
  Electrodes(ElectrodeHost &host, const ElectrodeSetup &setup, const Communicator &comm);

  /// Finds the charges for the first time in a run. The solver must outlive the run.
  void start(Solver &solver, const Atoms &atoms);
  void stop() { couplings_.reset(); }
  [[nodiscard]] bool is_started() const { return couplings_ != nullptr; }

  /// Before each evaluation. Returns whether it has checked on the atoms, which it does when they
  /// are renumbered or if it `must_check`.
  bool update(const Atoms &atoms, std::int64_t step, bool must_check);
  /// All that Gaussians have over the solver's point charges.
  PairTotals add_forces(const Atoms &atoms, const AtomOutput &output, bool includes_resting)
  {
    return couplings_->add_forces(atoms, output, includes_resting);
  }

  [[nodiscard]] double charge_of(std::size_t electrode) const { return totals_[electrode]; }
  [[nodiscard]] const Potentiostat &potentiostat() const { return potentiostat_; }
  /// Null unless the matrix has been inverted.
  [[nodiscard]] const Capacitance *capacitance() const { return matrices_.capacitance(); }
  [[nodiscard]] const Effort &effort() const { return effort_; }
  [[nodiscard]] std::size_t bytes() const;

 private:
  void find_charges(const Atoms &atoms);

  ElectrodeHost &host_;
  const ElectrodeSetup &setup_;
  ElectrodeAtoms atoms_;
  Matrices matrices_;
  Potentiostat potentiostat_;
  std::unique_ptr<Couplings> couplings_;
  std::vector<double> totals_;
  Effort effort_;
};

}  // namespace sog2d
