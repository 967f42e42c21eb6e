#pragma once

#include <unordered_map>
#include <vector>

#include "electrode/gaussian_charge.h"
#include "electrode/options.h"
#include "electrode/partition.h"
#include "host/neighboring.h"

namespace LAMMPS_NS::SOG2D {

/// Gives each electrode atom a row in vectors that are whole on every rank: by electrode, and then
/// by ID. What is not const is collective, and throws a Refusal for atoms that do not fit.
class ElectrodeAtoms : protected Pointers {
 public:
  static constexpr int NO_ROW = -1;

  explicit ElectrodeAtoms(LAMMPS *lmp) : Pointers(lmp) {}

  /// At the start of a run. `oxygen_type` is that of four-site water, or 0.
  void enrol(const ElectrodeOptions &options, int oxygen_type);
  /// Returns whether LAMMPS has renumbered the atoms.
  bool follow();

  [[nodiscard]] std::size_t size() const { return ids_.size(); }
  [[nodiscard]] const sog2d::Partition &electrodes() const { return electrodes_; }
  [[nodiscard]] const std::vector<tagint> &ids() const { return ids_; }
  /// As they were when enrolled.
  [[nodiscard]] const std::vector<sog2d::GaussianCharge> &gaussians() const { return gaussians_; }
  /// For a ghost too.
  [[nodiscard]] int row_of(int atom) const { return rows_[atom]; }
  [[nodiscard]] const std::vector<int> &owned() const { return owned_; }

  /// A vector from a value for each owned atom. Collective.
  [[nodiscard]] std::vector<double> gathered(const double *of_atoms) const;
  /// Of the ghosts too.
  void set_charges(const std::vector<double> &charges) const;

 private:
  [[nodiscard]] const double *etas(const ElectrodeOptions &options) const;

  int mask_ = 0;
  sog2d::Partition electrodes_;
  std::vector<tagint> ids_;
  std::vector<sog2d::GaussianCharge> gaussians_;
  std::unordered_map<tagint, int> row_of_id_;
  ListClock clock_;
  std::vector<int> rows_;
  std::vector<int> owned_;
};

}  // namespace LAMMPS_NS::SOG2D
