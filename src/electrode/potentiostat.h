#pragma once

#include <vector>

#include "electrode/capacitance.h"
#include "electrode/electrode_setup.h"
#include "electrode/relaxation.h"

namespace sog2d {

/// Finds the charges that hold the electrodes where the user wants them. Finding is collective.
class Potentiostat {
 public:
  Potentiostat(ElectrodeHost &host, const ElectrodeSetup &setup);

  /// Both replace the last step's `charges`, given the potentials from outside the electrodes.
  void solve(const Capacitance &capacitance, const Partition &electrodes,
             const std::vector<double> &outside, std::vector<double> &charges);
  Relaxation relax(const Elastance &elastance, const Partition &electrodes,
                   std::vector<double> outside, std::vector<double> &charges);

  [[nodiscard]] double potential_of(std::size_t electrode) const { return potentials_[electrode]; }
  /// What the electrode would carry if all were grounded.
  [[nodiscard]] double induced_on(std::size_t electrode) const { return induced_[electrode]; }

 private:
  [[nodiscard]] std::vector<double> targets() const;
  [[nodiscard]] std::vector<double> potentials_for(const Capacitance &capacitance,
                                                   std::vector<double> totals) const;
  double fluctuating_charge(const Capacitance &capacitance, const std::vector<double> &totals);
  void shift_to_total(const Capacitance &capacitance, double total);

  ElectrodeHost &host_;
  const ElectrodeSetup &setup_;
  std::vector<double> potentials_;
  std::vector<double> induced_;
};

}  // namespace sog2d
