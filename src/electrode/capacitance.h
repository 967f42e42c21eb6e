#pragma once

#include <vector>

#include "electrode/partition.h"
#include "electrode/symmetric_matrix.h"

namespace sog2d {

/// How the charges of electrode atoms answer to potentials. Building and using it are collective.
class Capacitance {
 public:
  using Table = std::vector<std::vector<double>>;

  /// If `is_neutral`, the electrodes together never take up any charge.
  Capacitance(SymmetricMatrix inverse_elastance, Partition electrodes, bool is_neutral);

  [[nodiscard]] const SymmetricMatrix &of_atoms() const { return of_atoms_; }
  [[nodiscard]] bool is_neutral() const { return is_neutral_; }

  /// The charges that an outside potential induces in grounded electrodes.
  [[nodiscard]] std::vector<double> induced_by(const std::vector<double> &potentials) const;
  /// Adds the charges that come with raising each electrode to a potential.
  void add_charges_for(const std::vector<double> &potentials, std::vector<double> &charges) const;

  /// Each electrode's charge for a unit potential on each. If they are neutral, the last row says
  /// instead that the potentials add up to zero, so that there is an inverse.
  [[nodiscard]] const Table &of_electrodes() const { return of_electrodes_; }
  [[nodiscard]] const Table &elastance_of_electrodes() const { return elastance_; }

  /// The potentials that add these charges to the electrodes.
  [[nodiscard]] std::vector<double> potentials_for(std::vector<double> charges) const;

 private:
  void make_neutral();

  SymmetricMatrix of_atoms_;
  Partition electrodes_;
  bool is_neutral_;
  Table responses_;  // the atoms' charges for a unit potential on each electrode
  Table of_electrodes_;
  Table elastance_;
};

}  // namespace sog2d
