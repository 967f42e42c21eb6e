#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

#include "atoms/atoms.h"
#include "electrode/electrode_setup.h"
#include "electrode/gaussian_charge.h"
#include "electrode/partition.h"
#include "support/communicator.h"

namespace sog2d {

/// Gives each electrode atom a row in vectors, by electrode. A matrix needs them whole on every
/// rank, and in the order of the IDs. Without one, a rank has just the rows of its own atoms. What
/// is not const is collective, and throws a Refusal for atoms that do not fit.
class ElectrodeAtoms {
 public:
  static constexpr int NO_ROW = -1;

  /// The first two must outlive it.
  ElectrodeAtoms(ElectrodeHost &host, const ElectrodeSetup &setup, const Communicator &comm)
      : host_(host), setup_(setup), comm_(comm)
  {
  }

  /// At the start of a run.
  void select(const Atoms &atoms);
  /// Returns whether the host has renumbered the atoms.
  bool follow(const Atoms &atoms);

  [[nodiscard]] const Communicator &comm() const { return comm_; }
  [[nodiscard]] std::size_t size() const { return electrodes_.rows(); }
  [[nodiscard]] const Partition &electrodes() const { return electrodes_; }
  [[nodiscard]] const std::vector<std::int64_t> &ids() const { return ids_; }
  /// As they were when enrolled. Those of ghosts that have no row in vectors come last.
  [[nodiscard]] const std::vector<GaussianCharge> &gaussians() const { return gaussians_; }
  /// Of all ranks.
  [[nodiscard]] double least_eta() const { return least_eta_; }
  /// For a ghost too.
  [[nodiscard]] int row_of(int atom) const { return rows_[atom]; }
  [[nodiscard]] const std::vector<int> &owned() const { return owned_; }

  /// These three are collective. The first takes a value for each owned atom.
  [[nodiscard]] std::vector<double> gathered(const double *of_atoms) const;
  /// Of the ghosts too.
  void set_charges(const std::vector<double> &charges) const;
  /// Only with a matrix, whose vectors are whole.
  void write(const std::string &path, const std::vector<double> &vector) const;

 private:
  [[nodiscard]] bool are_vectors_whole() const
  {
    return setup_.algorithm != ElectrodeSetup::Algorithm::CG;
  }
  void enrol_all(const Atoms &atoms);
  /// These two return whether the ranks have the atoms that they had.
  bool find_whole_rows(const Atoms &atoms);
  bool number_own_rows(const Atoms &atoms);

  ElectrodeHost &host_;
  const ElectrodeSetup &setup_;
  Communicator comm_;
  Partition electrodes_;
  std::vector<std::int64_t> ids_;
  std::vector<GaussianCharge> gaussians_;
  double least_eta_ = 0;
  double checksum_ = 0;  // of the IDs
  std::unordered_map<std::int64_t, int> row_of_id_;
  Numbering numbering_;
  std::vector<int> rows_;
  std::vector<int> members_;  // the owned atoms and the ghosts
  std::vector<int> owned_;
  // How many rows each rank owns, and which.
  Communicator::Counts counts_;
  std::vector<int> rows_of_ranks_;
};

}  // namespace sog2d
