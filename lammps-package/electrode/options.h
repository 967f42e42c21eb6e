#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "host/setting.h"

namespace LAMMPS_NS::SOG2D {

/// What a fix electrode holds steady.
enum class Ensemble : std::uint8_t { POTENTIAL, CHARGE, TEMPERATURE };

/// The arguments of fix electrode/conp, conq and thermo, and of their fix_modify.
struct ElectrodeOptions {
  enum class Algorithm : std::uint8_t { MAT_INV, MAT_CG, CG };

  struct Electrode {
    std::string group;
    int mask;
    Setting target;  ///< a potential or a charge
  };

  struct Thermostat {
    double temperature;
    double time;
    int seed;
  };

  ElectrodeOptions(LAMMPS *lmp, Ensemble held, const std::vector<std::string> &words);

  /// Returns how many words it took.
  int modify(LAMMPS *lmp, const std::vector<std::string> &words);

  /// Of all electrodes.
  [[nodiscard]] int mask() const;

  std::string name;  ///< for messages
  Ensemble ensemble;
  std::vector<Electrode> electrodes;
  double eta = 0;
  std::string eta_property;
  std::map<int, double> hardness_of_types;  ///< Thomas and Fermi's
  Algorithm algorithm = Algorithm::MAT_INV;
  double threshold = 0;
  bool is_neutral = false;
  std::optional<Setting> total_charge;
  std::optional<Thermostat> thermostat;
  bool has_own_types = false;
  bool is_timed = false;
  std::string read_inv, read_mat, write_inv, write_mat, write_vec;
  std::string stock_keyword;  ///< the first that only the stock fix knows

 private:
  std::size_t read_keyword(LAMMPS *lmp, const std::vector<std::string> &words, std::size_t at);
  void add_electrode(LAMMPS *lmp, const std::string &group, const std::string &target);
  [[nodiscard]] const char *contradiction() const;
};

}  // namespace LAMMPS_NS::SOG2D
