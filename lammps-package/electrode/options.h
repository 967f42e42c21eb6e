#pragma once

#include <optional>
#include <string>
#include <vector>

#include "electrode/electrode_setup.h"
#include "host/number_or_variable.h"

namespace LAMMPS_NS::SOG2D {

using sog2d::Ensemble;

/// The arguments of fix electrode/conp, conq and thermo, and of their fix_modify.
struct ElectrodeOptions : sog2d::ElectrodeSetup {
  struct Thermostat {
    double temperature;
    double time;
    int seed;
  };

  ElectrodeOptions(LAMMPS *lmp, Ensemble held, const std::vector<std::string> &words);

  /// Returns how many words it took.
  int modify(LAMMPS *lmp, const std::vector<std::string> &words);

  std::string name;                       ///< for messages
  std::vector<NumberOrVariable> targets;  ///< a potential or a charge for each electrode
  std::string eta_property;
  std::optional<NumberOrVariable> total_charge;
  std::optional<Thermostat> thermostat;
  bool is_timed = false;
  std::string stock_keyword;  ///< the first that only the stock fix knows

 private:
  std::size_t read_keyword(LAMMPS *lmp, const std::vector<std::string> &words, std::size_t at);
  void add_electrode(LAMMPS *lmp, const std::string &group, const std::string &target);
  [[nodiscard]] const char *contradiction() const;
};

}  // namespace LAMMPS_NS::SOG2D
