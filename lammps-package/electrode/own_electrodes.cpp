#include "electrode/own_electrodes.h"

#include <algorithm>
#include <cmath>

#include "atom.h"
#include "comm.h"
#include "error.h"
#include "force.h"
#include "modify.h"
#include "update.h"

namespace LAMMPS_NS::SOG2D {

OwnElectrodes::OwnElectrodes(LAMMPS *lmp, int narg, char **arg, const ElectrodeOptions &options)
    : Fix(lmp, narg, arg), options_(options), electrodes_(*this, options, ranks_of(world))
{
  virial_global_flag = virial_peratom_flag = 1;
  comm_forward = 1;
  std::fill_n(virial, 6, 0);
  if (options.thermostat) random_ = std::make_unique<RanMars>(lmp, options.thermostat->seed);
}

int OwnElectrodes::setmask()
{
  return FixConst::PRE_EXCHANGE | FixConst::POST_NEIGHBOR | FixConst::PRE_FORCE |
         FixConst::PRE_REVERSE;
}

void OwnElectrodes::init()
{
  electrodes_.stop();
  kspace_ = dynamic_cast<KSpaceSOG2D *>(force->kspace);
  if (modify->get_fix_by_style("^electrode").size() > 1)
    error->all(FLERR, "There can be only one fix electrode; join the electrodes with 'couple'");
  if (update->whichflag == 1 && utils::strmatch(update->integrate_style, "^respa"))
    error->all(FLERR, "Fix {} cannot update its charges under rRESPA; use run_style verlet",
               options_.name);
  note_zero_of_potential();
}

void OwnElectrodes::note_zero_of_potential()
{
  if (kspace_->slabflag != 1) return;
  double electrolyte = 0;
  for (int i = 0, mask = options_.mask(); i < atom->nlocal; ++i)
    if (!(atom->mask[i] & mask)) electrolyte += atom->q[i];
  sog2d::sum_over_ranks(ranks_of(world), &electrolyte);
  if (!options_.is_neutral || std::abs(electrolyte) > 1e-5 * force->qelectron)
    kspace_->notice_once(
        "without 'symm on', or with a charged electrolyte, the electrodes' charges and potentials "
        "depend on the zero of the potential, which is that of 'slab ew2d' and not that of a slab "
        "factor");
}

/// Calls action(solver, atoms), and makes an error of this fix of what it throws.
template <typename Action>
void OwnElectrodes::use_solver(const Action &action)
{
  SolverHost &host = *kspace_->solver_host();
  host.use([&](sog2d::Solver &solver) {
    try {
      action(solver, host.atoms());
    } catch (const sog2d::Refusal &refusal) {
      host.require_set_up();
      error->all(FLERR, "Fix {}: {}", options_.name, refusal.what());
    } catch (const std::bad_alloc &) {
      host.require_set_up();
      error->one(FLERR, "Fix {} ran out of memory; use 'algo cg' or more nodes", options_.name);
    }
  });
}

void OwnElectrodes::setup_post_neighbor()
{
  use_solver(
      [&](sog2d::Solver &solver, const sog2d::Atoms &atoms) { electrodes_.start(solver, atoms); });
}

void OwnElectrodes::pre_force(int /*vflag*/)
{
  if (!kspace_->solver_host()) kspace_->resume(), electrodes_.stop();
  // There was no set-up since init(), as in dynamical_matrix, or a run with `pre no` after
  // write_restart.
  if (!electrodes_.is_started()) return setup_post_neighbor();
  use_solver([&](sog2d::Solver & /*solver*/, const sog2d::Atoms &atoms) {
    if (electrodes_.update(atoms, update->ntimestep, update->ntimestep == update->laststep))
      note_zero_of_potential();
  });
}

// As with the stock fix, the energy counts as the pair style's and the virial as the fix's.
void OwnElectrodes::pre_reverse(int /*eflag*/, int vflag)
{
  v_init(vflag);
  if (!electrodes_.is_started()) return;
  Pair &pair = *force->pair;
  SolverHost &host = *kspace_->solver_host();
  const sog2d::ThreadScope scope(host.threads());
  const sog2d::PairTotals totals =
      electrodes_.add_forces(host.atoms(),
                             output_to(*atom, pair.eflag_atom, pair.eatom, vflag_atom, vatom,
                                       pair.eflag_global, vflag_global),
                             host.needs_resting_forces(pair.eflag_global || pair.eflag_atom ||
                                                       vflag_global || vflag_atom));
  if (pair.eflag_global) pair.eng_coul += totals.coulomb_energy;
  if (vflag_global) std::copy(totals.virial.begin(), totals.virial.end(), virial);
}

void OwnElectrodes::post_run()
{
  if (!electrodes_.is_started() || !kspace_->solver_host()) return;
  const sog2d::Electrodes::Effort &effort = electrodes_.effort();
  if (!kspace_->solver_host()->force_readers().had_forces() && comm->me == 0)
    error->warning(FLERR,
                   "The run was stopped from outside, so the forces on the electrodes lack those "
                   "among their own atoms; use 'run 0' before reading them");
  if (options_.algorithm != ElectrodeOptions::Algorithm::MAT_INV)
    log(fmt::format("{:.3g} conjugate gradient steps for each update",
                    effort.iterations / effort.updates));
  if (options_.is_timed)
    log(fmt::format("{} updates took {:.3g} s", effort.updates, effort.seconds));
}

/// The work of the source.
double OwnElectrodes::compute_scalar()
{
  double energy = 0;
  for (int n = 0; n < static_cast<int>(options_.electrodes.size()); ++n)
    energy -= force->qe2f * electrodes_.charge_of(n) * compute_vector(n);
  return energy;
}

double OwnElectrodes::compute_vector(int electrode)
{
  return electrodes_.potentiostat().potential_of(electrode) / volt();
}

/// The induced charge, a row of the capacitance, and a row of the elastance.
double OwnElectrodes::compute_array(int electrode, int column)
{
  const sog2d::Capacitance *capacitance = electrodes_.capacitance();
  const auto count = static_cast<int>(options_.electrodes.size());
  if (!capacitance || column > 2 * count) return 0;
  if (column == 0) return electrodes_.potentiostat().induced_on(electrode);
  if (column <= count) return capacitance->of_electrodes()[electrode][column - 1] * volt();
  return capacitance->elastance_of_electrodes()[electrode][column - 1 - count] / volt();
}

double OwnElectrodes::volt() const
{
  return force->qe2f / force->qqrd2e;
}

std::vector<double> OwnElectrodes::targets()
{
  const double unit = options_.ensemble == Ensemble::CHARGE ? 1 : volt();
  std::vector<double> values(options_.targets.size());
  for (std::size_t n = 0; n < values.size(); ++n) values[n] = options_.targets[n].value(lmp) * unit;
  return values;
}

std::optional<double> OwnElectrodes::total_charge()
{
  if (!options_.total_charge) return std::nullopt;
  return options_.total_charge->value(lmp);
}

OwnElectrodes::Noise OwnElectrodes::noise()
{
  const ElectrodeOptions::Thermostat &bath = options_.thermostat.value();
  return {std::exp(-update->dt / bath.time), force->boltz * bath.temperature / force->qqrd2e,
          random_->gaussian()};
}

double *OwnElectrodes::charges()
{
  return atom->q;
}

void OwnElectrodes::copy_to_ghosts(double *of_atoms)
{
  copied_ = of_atoms;
  comm->forward_comm(this);
}

int OwnElectrodes::pack_forward_comm(int count, int *atoms, double *buffer, int /*crosses*/,
                                     int * /*images*/)
{
  for (int n = 0; n < count; ++n) buffer[n] = copied_[atoms[n]];
  return count;
}

void OwnElectrodes::unpack_forward_comm(int count, int first, double *buffer)
{
  std::copy_n(buffer, count, copied_ + first);
}

const double *OwnElectrodes::etas()
{
  const std::string &name = options_.eta_property;
  if (name.empty()) return nullptr;
  int is_real = 0, columns = 0;
  const int index =
      utils::strmatch(name, "^d_") ? atom->find_custom(name.c_str() + 2, is_real, columns) : -1;
  if (index < 0 || !is_real || columns != 0)
    throw sog2d::Refusal("there is no per-atom vector " + name +
                         " for eta; define one with 'fix property/atom d_NAME'");
  return atom->dvector[index];
}

double OwnElectrodes::longest_reach()
{
  return force->pair->cutforce;
}

void OwnElectrodes::log(const std::string &line)
{
  if (comm->me != 0) return;
  utils::logmesg(lmp, "SOG2D electrodes: {}\n", line);
  utils::flush_buffers(lmp);
}

void OwnElectrodes::warn(const std::string &problem)
{
  if (comm->me == 0) error->warning(FLERR, "Fix {}: {}", options_.name, problem);
}

}  // namespace LAMMPS_NS::SOG2D
