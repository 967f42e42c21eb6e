#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "atoms/atoms.h"
#include "electrode/electrode_setup.h"
#include "electrode/gaussian_charge.h"
#include "electrode/partition.h"
#include "support/communicator.h"

namespace sog2d {

/// Gives each electrode atom a row in vectors that are whole on every rank: by electrode, and then
/// by ID. What is not const is collective, and throws a Refusal for atoms that do not fit.
class ElectrodeAtoms {
 public:
  static constexpr int NO_ROW = -1;

  explicit ElectrodeAtoms(const Communicator &comm) : comm_(comm) {}

  /// At the start of a run. `etas` are those of the atoms, or null.
  void select(const Atoms &atoms, const ElectrodeSetup &setup, const double *etas);
  /// Returns whether the host has renumbered the atoms.
  bool follow(const Atoms &atoms);

  [[nodiscard]] const Communicator &comm() const { return comm_; }
  [[nodiscard]] std::size_t size() const { return ids_.size(); }
  [[nodiscard]] const Partition &electrodes() const { return electrodes_; }
  [[nodiscard]] const std::vector<std::int64_t> &ids() const { return ids_; }
  /// As they were when enrolled.
  [[nodiscard]] const std::vector<GaussianCharge> &gaussians() const { return gaussians_; }
  /// For a ghost too.
  [[nodiscard]] int row_of(int atom) const { return rows_[atom]; }
  [[nodiscard]] const std::vector<int> &owned() const { return owned_; }

  /// A vector from a value for each owned atom. Collective.
  [[nodiscard]] std::vector<double> gathered(const double *of_atoms) const;
  /// Of the ghosts too.
  void set_charges(const std::vector<double> &charges, double *of_atoms) const;

 private:
  Communicator comm_;
  int mask_ = 0;
  Partition electrodes_;
  std::vector<std::int64_t> ids_;
  std::vector<GaussianCharge> gaussians_;
  std::unordered_map<std::int64_t, int> row_of_id_;
  Numbering numbering_;
  std::vector<int> rows_;
  std::vector<int> owned_;
};

}  // namespace sog2d
