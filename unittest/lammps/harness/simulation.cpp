#include "simulation.h"

#include <library.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <iterator>
#include <map>
#include <stdexcept>
#include <utility>

#include "ranks.h"
#include "readout.h"
#include "scripts.h"

namespace sog2d::test {
namespace {

constexpr int ERROR_ON_SOME_RANKS = 2;

struct Recording {
  void *handle;
  std::map<std::int64_t, State> steps;
};

// The callback of fix external. Monte Carlo fixes and minimisers call it for their trials too, and
// the last call of a step is the one that counts.
template <typename Tag>
void record_step(void *context, std::int64_t step, int atoms, Tag * /*ids*/, double ** /*x*/,
                 double **added_force)
{
  auto &recording = *static_cast<Recording *>(context);
  recording.steps[step] = read_atoms(recording.handle);
  for (int i = 0; i < atoms; ++i) std::fill_n(added_force[i], 3, 0.0);
}

}  // namespace

Simulation::Simulation(MPI_Comm ranks, std::vector<std::string> switches)
{
  switches.insert(switches.begin(), {"lmp", "-screen", "none", "-log", "none", "-nocite"});
  std::vector<char *> argv;
  argv.reserve(switches.size() + 1);
  for (std::string &word : switches) argv.push_back(word.data());
  argv.push_back(nullptr);
  handle_ = lammps_open(static_cast<int>(switches.size()), argv.data(), ranks, nullptr);
  if (handle_ == nullptr) throw std::runtime_error("LAMMPS did not start");

  static int instances = 0;
  ranks_ = ranks_of(handle_);
  name_ = shared("run-" + std::to_string(own_rank()) + "-" + std::to_string(++instances), ranks_);
  run("echo none\nlog " + name_ + ".log\n" + load_plugin());
}

Simulation::Simulation(const System &system, const std::string &script) : Simulation()
{
  load(system);
  run(script);
}

Simulation::~Simulation()
{
  lammps_close(handle_);
}

void Simulation::load(const System &system, const std::string &preamble)
{
  const bool molecular = system.waters > 0;
  run("units " + system.units + "\nboundary " + system.boundary + "\natom_style " +
      (molecular ? "full" : "charge") + "\natom_modify map array\n" + preamble);
  const Units units = units_of(handle_);
  if (is_first_rank(ranks_)) {
    std::ofstream(name_ + ".data") << system.data_file(units.length, units.charge);
  }
  run("read_data " + name_ + ".data\nmass * 1e6\nneighbor " + text(2 * units.length) +
      " bin\nneigh_modify delay 0\ngroup cations type 1");
  if (molecular) {
    run("bond_style zero\nbond_coeff 1 " + text(OH_LENGTH * units.length) +
        "\nangle_style zero\nangle_coeff 1 " + text(HOH_DEGREES));
  }
}

std::string Simulation::refusal(const std::string &script)
{
  lammps_commands_string(handle_, script.c_str());
  std::array<char, 2048> message{};
  if (lammps_get_last_error_message(handle_, message.data(), message.size()) ==
      ERROR_ON_SOME_RANKS) {
    std::cerr << message.data() << '\n';
    MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);  // the other ranks may wait for ever
  }

  std::string logged;
  if (is_first_rank(ranks_)) {
    lammps_flush_buffers(handle_);
    std::ifstream file(name_ + ".log");
    file.seekg(static_cast<std::streamoff>(log_length_));
    logged.assign(std::istreambuf_iterator<char>(file), {});
    log_length_ += logged.size();
  }
  log_ = shared(logged, ranks_);

  // LAMMPS goes on to give the source file and line, and to quote the command. Neither must pass
  // for the message naming a cause.
  std::string error = message.data();
  error = error.substr(0, std::min(error.find("\nLast "), error.find("\nERROR")));
  return error.substr(0, error.rfind(" ("));
}

std::string Simulation::run(const std::string &script)
{
  const std::string error = refusal(script);
  if (!error.empty()) throw std::runtime_error(error + "\nin the script:\n" + script);
  return log_;
}

State Simulation::measure(const std::string &script)
{
  run(request_results(handle_) + script);
  return read_results(handle_);
}

std::vector<State> Simulation::watch(const std::string &script, int interval)
{
  Recording recording{handle_, {}};
  run("fix watch all external pf/callback " + std::to_string(interval) + " 1");
  // A barostat that is set up before the fix would read the fix's uninitialised virial.
  run("fix_modify watch virial no");
  lammps_set_fix_external_callback(handle_, "watch", record_step, &recording);
  run(script + "\nunfix watch");
  std::vector<State> states;
  states.reserve(recording.steps.size());
  for (auto &step : recording.steps) states.push_back(std::move(step.second));
  return states;
}

double Simulation::value(const std::string &formula)
{
  return std::stod(run("print \"$(" + formula + ":%.17g)\""));
}

bool Simulation::has_style(const char *category, const char *name) const
{
  return lammps_has_style(handle_, category, name) != 0;
}

double value_after(const System &system, const std::string &script, const std::string &formula)
{
  return Simulation(system, script).value(formula);
}

State evaluate(const System &system, const std::string &script, const std::string &preamble)
{
  Simulation simulation;
  simulation.load(system, preamble);
  return simulation.measure(script + "\nrun 0");
}

}  // namespace sog2d::test
