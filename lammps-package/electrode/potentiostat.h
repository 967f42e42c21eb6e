#pragma once

#include <memory>
#include <vector>

#include "electrode/capacitance.h"
#include "electrode/options.h"
#include "electrode/relaxation.h"
#include "random_mars.h"

namespace LAMMPS_NS::SOG2D {

/// Finds the charges that hold the electrodes where the user wants them. Potentials are in the
/// core's units, except where they are called volts. Finding is collective.
class Potentiostat : protected Pointers {
 public:
  Potentiostat(LAMMPS *lmp, const ElectrodeOptions &options);

  /// Both replace the last step's `charges`, given the potentials from outside the electrodes.
  void solve(const sog2d::Capacitance &capacitance, const sog2d::Partition &electrodes,
             const std::vector<double> &outside, std::vector<double> &charges);
  sog2d::Relaxation relax(const sog2d::Elastance &elastance, const sog2d::Partition &electrodes,
                          std::vector<double> outside, std::vector<double> &charges);

  /// The size of the user's unit of potential.
  [[nodiscard]] double volt() const;
  [[nodiscard]] double volts_of(std::size_t electrode) const
  {
    return potentials_[electrode] / volt();
  }
  /// What the electrode would carry if all were grounded.
  [[nodiscard]] double induced_on(std::size_t electrode) const { return induced_[electrode]; }

 private:
  [[nodiscard]] std::vector<double> targets() const;
  [[nodiscard]] std::vector<double> potentials_for(const sog2d::Capacitance &capacitance,
                                                   std::vector<double> totals) const;
  double fluctuating_charge(const sog2d::Capacitance &capacitance,
                            const std::vector<double> &totals);
  void shift_to_total(const sog2d::Capacitance &capacitance, double total);

  const ElectrodeOptions &options_;
  std::unique_ptr<RanMars> random_;
  std::vector<double> potentials_;
  std::vector<double> induced_;
};

}  // namespace LAMMPS_NS::SOG2D
