#include "electrode/fix_electrode_sog2d.h"

#include <algorithm>
#include <cmath>
#include <new>
#include <utility>

#include "atom.h"
#include "comm.h"
#include "electrode/matrix_file.h"
#include "electrode/stock_fix.h"
#include "error.h"
#include "force.h"
#include "group.h"
#include "modify.h"
#include "pair.h"
#include "support/collective.h"
#include "support/refusal.h"
#include "update.h"

namespace LAMMPS_NS::SOG2D {
namespace {

using Algorithm = ElectrodeOptions::Algorithm;

std::vector<std::string> stock_command(int narg, char **arg)
{
  std::vector<std::string> words(arg, arg + narg);
  words[2] = words[2].substr(0, words[2].find("/sog2d"));
  return words;
}

}  // namespace

FixElectrodeSOG2D::FixElectrodeSOG2D(LAMMPS *lmp, int narg, char **arg, Ensemble ensemble)
    : Fix(lmp, narg, arg),
      words_(stock_command(narg, arg)),
      is_named_(words_[2] != arg[2]),
      options_(lmp, ensemble, words_),
      atoms_(lmp),
      matrices_(lmp, options_, atoms_),
      potentiostat_(lmp, options_),
      totals_(options_.electrodes.size())
{
  if (!atom->q_flag || !atom->tag_enable)
    error->all(FLERR, "Fix {} needs atoms with charges and IDs; use atom_style charge or full",
               options_.name);
  scalar_flag = vector_flag = extscalar = 1;
  extvector = extarray = 0;
  array_flag = options_.algorithm == Algorithm::MAT_INV ? 1 : 0;
  size_vector = size_array_rows = static_cast<int>(options_.electrodes.size());
  size_array_cols = 2 + 2 * size_vector;
  virial_global_flag = virial_peratom_flag = thermo_virial = 1;
  comm_forward = comm_reverse = 1;  // for the stock fix
  groupbit = options_.mask();

  // Inputs use this group, which the stock fix leaves behind.
  std::string all = "conp_group union";
  for (const ElectrodeOptions::Electrode &electrode : options_.electrodes)
    all += " " + electrode.group;
  group->assign(all);
}

/// The one place where the core's exceptions become LAMMPS errors.
template <typename Action>
void FixElectrodeSOG2D::refusing(const Action &action)
{
  try {
    action();
  } catch (const sog2d::Refusal &refusal) {
    error->all(FLERR, "Fix {}: {}", options_.name, refusal.what());
  } catch (const std::bad_alloc &) {
    error->one(FLERR, "Fix {} ran out of memory; use 'algo cg' or more nodes", options_.name);
  }
}

int FixElectrodeSOG2D::setmask()
{
  return FixConst::PRE_EXCHANGE | FixConst::POST_NEIGHBOR | FixConst::PRE_FORCE |
         FixConst::PRE_REVERSE;
}

void FixElectrodeSOG2D::post_constructor()
{
  if (!options_.stock_keyword.empty())
    hand_over(fmt::format("it has the keyword {}", options_.stock_keyword));
}

void FixElectrodeSOG2D::hand_over(const std::string &reason)
{
  if (stock_) return;
  stock_ = make_stock_fix(lmp, *this, words_);
  if (!stock_)
    error->all(FLERR, "Fix {} needs LAMMPS's ELECTRODE package here, because {}", options_.name,
               reason);
  if (comm->me == 0)
    utils::logmesg(lmp, "SOG2D notice: the stock fix {} runs in place of ours, because {}\n",
                   options_.name, reason);
  groupbit |= stock_->groupbit;
  size_vector = stock_->size_vector, array_flag = stock_->array_flag;
  size_array_rows = size_vector, size_array_cols = 2 + 2 * size_vector;
  stock_->post_constructor();
  for (const std::vector<std::string> &words : modifications_) modify_stock_fix(*stock_, words);
}

int FixElectrodeSOG2D::modify_param(int narg, char **arg)
{
  const int taken = options_.modify(lmp, {arg, arg + narg});
  modifications_.emplace_back(arg, arg + taken);
  if (stock_) modify_stock_fix(*stock_, modifications_.back());
  return taken;
}

void FixElectrodeSOG2D::init()
{
  couplings_.reset();
  const bool is_respa =
      update->whichflag == 1 && utils::strmatch(update->integrate_style, "^respa");
  solver_ = dynamic_cast<KSpaceSOG2D *>(force->kspace);
  if (!force->kspace)
    error->all(FLERR, "Fix {} needs a kspace style, such as sog2d/electrode", options_.name);
  const bool may_be_stock = !is_named_ && solver_ && !solver_->water();
  if (!solver_ || !solver_->is_solving())
    hand_over("sog2d does not solve this run");
  else if (may_be_stock && is_respa)
    hand_over("of rRESPA, under which neither fix updates the charges after a run's set-up");
  else if (may_be_stock && has_empty_electrode())
    hand_over("an electrode has no atoms");
  else if (options_.stock_keyword.empty())
    stock_.reset();
  else if (solver_->water())
    error->all(FLERR, "Fix {} cannot serve TIP4P water with the keyword {}; remove it",
               options_.name, options_.stock_keyword);
  if (stock_) {
    stock_->thermo_virial = thermo_virial;
    // Under rRESPA it tallies into the pair style before that has set these for the first time.
    if (is_respa && force->pair) force->pair->eflag_either = force->pair->vflag_either = 0;
    return stock_->init();
  }
  if (modify->get_fix_by_style("^electrode").size() > 1)
    error->all(FLERR, "There can be only one fix electrode; join the electrodes with 'couple'");
  if (is_respa)
    error->all(FLERR, "Fix {} cannot update its charges under rRESPA; use run_style verlet",
               options_.name);
  note_zero_of_potential();
}

bool FixElectrodeSOG2D::has_empty_electrode() const
{
  int occupied = 0;
  for (int i = 0; i < atom->nlocal; ++i) occupied |= atom->mask[i];
  return std::any_of(options_.electrodes.begin(), options_.electrodes.end(),
                     [&](const ElectrodeOptions::Electrode &electrode) {
                       return !sog2d::on_any_rank(world, (occupied & electrode.mask) != 0);
                     });
}

void FixElectrodeSOG2D::note_zero_of_potential()
{
  if (solver_->slabflag == 1 && (!options_.is_neutral || is_electrolyte_charged()))
    solver_->notice_once(
        "without 'symm on', or with a charged electrolyte, the electrodes' charges and potentials "
        "depend on the zero of the potential, which is that of 'slab ew2d' and not that of a slab "
        "factor");
}

bool FixElectrodeSOG2D::is_electrolyte_charged() const
{
  double charge = 0;
  for (int i = 0; i < atom->nlocal; ++i)
    if (!(atom->mask[i] & groupbit)) charge += atom->q[i];
  sog2d::sum_over_ranks(world, &charge);
  return std::abs(charge) > 1e-5 * force->qelectron;
}

void FixElectrodeSOG2D::setup_pre_exchange()
{
  if (stock_) stock_->setup_pre_exchange();
}

void FixElectrodeSOG2D::setup_post_neighbor()
{
  if (stock_) return stock_->setup_post_neighbor();
  effort_ = {};
  refusing([&] {
    atoms_.enrol(options_, solver_->water() ? solver_->water()->oxygen_type() : 0);
    matrices_.prepare();
    couplings_ = std::make_unique<Couplings>(lmp, *solver_, options_, atoms_);
    update_charges(*couplings_);
    if (!options_.write_vec.empty())
      write_rows(options_.write_vec, atoms_.ids(), couplings_->potentials_from_electrolyte(),
                 world);
  });
}

void FixElectrodeSOG2D::pre_force(int vflag)
{
  if (stock_) return stock_->pre_force(vflag);
  if (!solver_->is_solving()) solver_->resume(), couplings_.reset();
  // There was no set-up since init(), as in dynamical_matrix, or a run with `pre no` after
  // write_restart.
  if (!couplings_) return setup_post_neighbor();
  refusing([&] {
    if (atoms_.follow() || update->ntimestep == update->laststep) {
      matrices_.warn_if_moved();
      note_zero_of_potential();
    }
    update_charges(*couplings_);
  });
}

void FixElectrodeSOG2D::update_charges(Couplings &couplings)
{
  const double start = MPI_Wtime();
  const std::vector<double> outside = couplings.potentials_from_electrolyte();
  std::vector<double> charges = atoms_.gathered(atom->q);
  if (const sog2d::Capacitance *capacitance = matrices_.capacitance()) {
    potentiostat_.solve(*capacitance, atoms_.electrodes(), outside, charges);
  } else {
    const auto elastance = [&](const std::vector<double> &trial) {
      return options_.algorithm == Algorithm::CG ? couplings.potentials_from(trial)
                                                 : matrices_.elastance().times(trial);
    };
    const sog2d::Relaxation result =
        potentiostat_.relax(elastance, atoms_.electrodes(), outside, charges);
    effort_.iterations += result.iterations;
    if (!result.has_converged && !std::exchange(effort_.has_failed, true) && comm->me == 0)
      error->warning(FLERR, "Fix {} has not reached its threshold of {} in step {}; raise it",
                     options_.name, options_.threshold, update->ntimestep);
  }
  atoms_.set_charges(charges);
  totals_ = atoms_.electrodes().sums(charges);
  effort_.seconds += MPI_Wtime() - start, ++effort_.updates;
}

void FixElectrodeSOG2D::setup_pre_reverse(int eflag, int vflag)
{
  if (stock_) stock_->setup_pre_reverse(eflag, vflag);
  add_forces(vflag);
}

void FixElectrodeSOG2D::pre_reverse(int eflag, int vflag)
{
  if (stock_) stock_->pre_reverse(eflag, vflag);
  add_forces(vflag);
}

// As with the stock fix, the energy counts as the pair style's and the virial as the fix's.
void FixElectrodeSOG2D::add_forces(int vflag)
{
  v_init(vflag);
  if (stock_ && vflag_global) std::copy_n(stock_->virial, 6, virial);
  if (!couplings_) return;
  Pair &pair = *force->pair;
  sog2d::PairOutput output;
  if (atom->nlocal > 0)
    output = {atom->f[0], pair.eflag_atom ? pair.eatom : nullptr, vflag_atom ? vatom[0] : nullptr,
              pair.eflag_global != 0, vflag_global != 0};
  const sog2d::PairTotals totals = couplings_->add_forces(output);
  if (pair.eflag_global) pair.eng_coul += totals.coulomb_energy;
  if (vflag_global) std::copy(totals.virial.begin(), totals.virial.end(), virial);
}

void FixElectrodeSOG2D::post_run()
{
  if (!couplings_ || comm->me != 0) return;
  if (!solver_->onlookers().had_forces())
    error->warning(FLERR,
                   "The run was stopped from outside, so the forces on the electrodes lack those "
                   "among their own atoms; use 'run 0' before reading them");
  if (options_.algorithm != Algorithm::MAT_INV)
    utils::logmesg(lmp, "SOG2D electrodes: {:.3g} conjugate gradient steps for each update\n",
                   effort_.iterations / effort_.updates);
  if (options_.is_timed)
    utils::logmesg(lmp, "SOG2D electrodes: {} updates took {:.3g} s\n", effort_.updates,
                   effort_.seconds);
}

/// The work of the source.
double FixElectrodeSOG2D::compute_scalar()
{
  if (stock_) return stock_->compute_scalar();
  double energy = 0;
  for (std::size_t n = 0; n < totals_.size(); ++n)
    energy -= force->qe2f * totals_[n] * potentiostat_.volts_of(n);
  return energy;
}

double FixElectrodeSOG2D::compute_vector(int electrode)
{
  return stock_ ? stock_->compute_vector(electrode) : potentiostat_.volts_of(electrode);
}

/// The induced charge, a row of the capacitance, and a row of the elastance.
double FixElectrodeSOG2D::compute_array(int electrode, int column)
{
  if (stock_) return stock_->compute_array(electrode, column);
  const sog2d::Capacitance *capacitance = matrices_.capacitance();
  if (!capacitance || column > 2 * size_vector) return 0;
  if (column == 0) return potentiostat_.induced_on(electrode);
  if (column <= size_vector)
    return capacitance->of_electrodes()[electrode][column - 1] * potentiostat_.volt();
  return capacitance->elastance_of_electrodes()[electrode][column - 1 - size_vector] /
         potentiostat_.volt();
}

double FixElectrodeSOG2D::memory_usage()
{
  if (stock_) return stock_->memory_usage();
  return static_cast<double>(matrices_.bytes() + (couplings_ ? couplings_->bytes() : 0));
}

int FixElectrodeSOG2D::pack_exchange(int i, double *buffer)
{
  return stock_ ? stock_->pack_exchange(i, buffer) : 0;
}

int FixElectrodeSOG2D::unpack_exchange(int i, double *buffer)
{
  return stock_ ? stock_->unpack_exchange(i, buffer) : 0;
}

}  // namespace LAMMPS_NS::SOG2D
