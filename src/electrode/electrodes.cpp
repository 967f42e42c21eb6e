#include "electrode/electrodes.h"

#include <chrono>
#include <utility>

#include "support/refusal.h"

namespace sog2d {

Electrodes::Electrodes(ElectrodeHost &host, const ElectrodeSetup &setup, const Communicator &comm)
    : host_(host),
      setup_(setup),
      atoms_(host, setup, comm),
      matrices_(host, setup, atoms_),
      potentiostat_(host, setup),
      totals_(setup.electrodes.size())
{
}

void Electrodes::start(Solver &solver, const Atoms &atoms)
{
  effort_ = {};
  atoms_.select(atoms);
  matrices_.prepare(atoms.box.cell());
  couplings_ = std::make_unique<Couplings>(solver, setup_, atoms_, host_.longest_reach());
  find_charges(atoms);
  if (!setup_.write_vec.empty())
    atoms_.write(setup_.write_vec, couplings_->potentials_from_electrolyte(atoms));
}

bool Electrodes::update(const Atoms &atoms, std::int64_t step, bool must_check)
{
  const bool checks = atoms_.follow(atoms) || must_check;
  if (checks) matrices_.warn_if_moved(atoms, step);
  find_charges(atoms);
  return checks;
}

void Electrodes::find_charges(const Atoms &atoms)
{
  const auto start = std::chrono::steady_clock::now();
  const std::vector<double> outside = couplings_->potentials_from_electrolyte(atoms);
  const Capacitance *capacitance = matrices_.capacitance();
  const bool needs_last_charges = !capacitance || setup_.ensemble == Ensemble::TEMPERATURE;
  std::vector<double> charges =
      needs_last_charges ? atoms_.gathered(atoms.q) : std::vector<double>();
  if (capacitance) {
    potentiostat_.solve(*capacitance, atoms_.electrodes(), outside, charges);
  } else {
    const auto elastance = [&](const std::vector<double> &trial) {
      if (setup_.algorithm != ElectrodeSetup::Algorithm::CG)
        return matrices_.elastance().times(trial);
      atoms_.set_charges(trial);
      return couplings_->potentials_from(atoms, trial);
    };
    const Relaxation result = potentiostat_.relax(elastance, atoms_.electrodes(), outside, charges);
    effort_.iterations += result.iterations;
    if (!result.has_converged && !std::exchange(effort_.has_failed, true))
      host_.warn(
          text("an update has not reached its threshold of ", setup_.threshold, "; raise it"));
  }
  atoms_.set_charges(charges);
  totals_ = atoms_.electrodes().sums(charges);
  effort_.seconds +=
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  ++effort_.updates;
}

std::size_t Electrodes::bytes() const
{
  return matrices_.bytes() + (couplings_ ? couplings_->bytes() : 0);
}

}  // namespace sog2d
