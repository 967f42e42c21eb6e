#pragma once

// What a host asks of electrodes, and what they ask of it.

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace sog2d {

/// What is held steady.
enum class Ensemble : std::uint8_t { POTENTIAL, CHARGE, TEMPERATURE };

struct ElectrodeSetup {
  enum class Algorithm : std::uint8_t { MAT_INV, MAT_CG, CG };

  struct Electrode {
    std::string group;
    int mask;
  };

  /// Of all electrodes.
  [[nodiscard]] int mask() const
  {
    int all = 0;
    for (const Electrode &electrode : electrodes) all |= electrode.mask;
    return all;
  }

  Ensemble ensemble = Ensemble::POTENTIAL;
  std::vector<Electrode> electrodes;
  double eta = 0;
  std::map<int, double> hardness_of_types;  ///< Thomas and Fermi's
  Algorithm algorithm = Algorithm::MAT_INV;
  double threshold = 0;
  bool is_neutral = false;
  bool has_own_types = false;  ///< so that the overlaps among electrode atoms are left out
  std::string read_inv, read_mat, write_inv, write_mat, write_vec;
};

/// All of it is asked on all ranks at once, and is for a Coulomb constant of 1.
class ElectrodeHost {
 public:
  /// One step of a source behind a noisy resistor.
  struct Noise {
    double memory;  ///< the part of a deviation that is left after the step
    double thermal_energy;
    double random;  ///< from a normal distribution
  };

  virtual ~ElectrodeHost() = default;

  /// The potential or the charge of each electrode. They may depend on the charges just induced.
  virtual std::vector<double> targets() = 0;
  virtual std::optional<double> total_charge() = 0;
  virtual Noise noise() = 0;

  /// Those of the atoms and their ghosts, to be set.
  virtual double *charges() = 0;
  /// Gives each ghost the value of its atom.
  virtual void copy_to_ghosts(double *of_atoms) = 0;
  /// Of each atom, or null for that of the set-up.
  virtual const double *etas() = 0;
  /// No overlap counts beyond this.
  virtual double longest_reach() = 0;

  /// These two may be called on some ranks only.
  virtual void log(const std::string &line) = 0;
  virtual void warn(const std::string &problem) = 0;
};

}  // namespace sog2d
