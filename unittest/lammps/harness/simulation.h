#pragma once

#include <mpi.h>

#include <cstddef>
#include <string>
#include <vector>

#include "state.h"
#include "systems.h"

namespace sog2d::test {

/// A LAMMPS instance with the plugin loaded. Every call is collective and returns the same on all
/// its ranks. An unexpected LAMMPS error is thrown.
class Simulation {
 public:
  explicit Simulation(MPI_Comm ranks = MPI_COMM_WORLD, std::vector<std::string> switches = {});
  Simulation(const System &system, const std::string &script);
  Simulation(const Simulation &) = delete;
  Simulation &operator=(const Simulation &) = delete;
  ~Simulation();

  /// Defines the box and the atoms, which are so heavy that forces hardly move them, and the
  /// group "cations". `preamble` holds the commands that must come before the box.
  void load(const System &system, const std::string &preamble = "");

  /// Runs a script and returns what it logged.
  std::string run(const std::string &script);

  /// Runs a script and returns its error message, or nothing.
  std::string refusal(const std::string &script);

  /// Runs a script that ends with a run, and returns all results of the last step.
  State measure(const std::string &script = "run 0");

  /// Runs a script and returns the atoms and forces of every `interval`th step, as they were
  /// within the step. No energy or virial is asked for.
  std::vector<State> watch(const std::string &script, int interval);

  /// The value of a formula, in LAMMPS's units.
  double value(const std::string &formula);

  [[nodiscard]] bool has_style(const char *category, const char *name) const;

  /// What the last script logged.
  [[nodiscard]] const std::string &log() const { return log_; }

  [[nodiscard]] void *handle() const { return handle_; }

 private:
  void *handle_ = nullptr;
  MPI_Comm ranks_ = MPI_COMM_NULL;
  std::string name_;  // of this instance's files
  std::string log_;
  std::size_t log_length_ = 0;
};

/// The value of a formula after a script, which ends with a run.
double value_after(const System &system, const std::string &script, const std::string &formula);

/// All results of one step of a system.
State evaluate(const System &system, const std::string &script, const std::string &preamble = "");

}  // namespace sog2d::test
