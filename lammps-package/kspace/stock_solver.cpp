#include "kspace/stock_solver.h"

#include <algorithm>

#include "atom.h"
#include "force.h"
#include "host/compat.h"
#include "host/scoped_value.h"
#include "host/words.h"

namespace LAMMPS_NS::SOG2D {
namespace {

template <typename... Members>
void copy(const KSpace &from, KSpace &to, Members... members)
{
  ((to.*members = from.*members), ...);
}

/// Derived, to name the protected members.
struct Members : KSpace {
  using M = Members;

  /// All that kspace_modify sets.
  static void copy_settings(const KSpace &from, KSpace &to)
  {
    copy(from, to, &M::gridflag, &M::gridflag_6, &M::gewaldflag, &M::gewaldflag_6, &M::kewaldflag,
         &M::kx_ewald, &M::ky_ewald, &M::kz_ewald, &M::minorder, &M::overlap_allowed,
         &M::adjust_cutoff_flag, &M::differentiation_flag, &M::slabflag, &M::wireflag,
         &M::wire_volfactor, &M::accuracy_absolute, &M::accuracy_real_6, &M::accuracy_kspace_6,
         &M::mixflag, &M::splittol, &M::auto_disp_flag, &M::conp_one_step, &M::compute_flag,
         &M::fftbench, &M::collective_flag, &M::scalar_pressure_flag, &M::g_ewald, &M::g_ewald_6,
         &M::slab_volfactor);
    if (to.msmflag && from.*&M::gridflag)
      copy(from, to, &M::nx_msm_max, &M::ny_msm_max, &M::nz_msm_max);
    copy_later_settings(from, to);
    copy_choices(from, to);
  }

  /// What the solver chooses, or changes if it was set.
  static void copy_choices(const KSpace &from, KSpace &to)
  {
    copy(from, to, &M::nx_pppm, &M::ny_pppm, &M::nz_pppm, &M::nx_pppm_6, &M::ny_pppm_6,
         &M::nz_pppm_6, &M::order, &M::order_6);
    copy_warnings(from, to);
  }

  /// Each is given once.
  static void copy_warnings(const KSpace &from, KSpace &to)
  {
    copy(from, to, &M::warn_nonneutral, &M::warn_nocharge);
  }

  /// What other styles ask of a solver.
  static void copy_traits(const KSpace &from, KSpace &to)
  {
    copy(from, to, &M::ewaldflag, &M::pppmflag, &M::msmflag, &M::dispersionflag, &M::tip4pflag,
         &M::dipoleflag, &M::spinflag, &M::stagger_flag, &M::triclinic_support,
         &M::group_group_enable, &M::centroidstressflag, &M::accuracy, &M::two_charge_force);
  }

  /// Fix adapt sets it.
  static void copy_scale(const KSpace &from, KSpace &to) { copy(from, to, &M::scale); }
};

}  // namespace

StockSolver::StockSolver(LAMMPS *lmp, KSpace &front, const std::string &name,
                         std::vector<std::string> arguments)
    : Pointers(lmp), front_(front)
{
  int was_suffixed = 0;
  stock_.reset(force->new_kspace(name, 0, was_suffixed));
  std::vector<char *> pointers = pointers_to(arguments);
  stock_->settings(static_cast<int>(pointers.size()), pointers.data());
}

void StockSolver::init()
{
  Members::copy_settings(front_, *stock_);
  {
    // Some solvers initialise the pair style, and expect it to find them.
    const ScopedValue loan(force->kspace, stock_.get());
    stock_->init();
  }
  Members::copy_choices(*stock_, front_);
  Members::copy_traits(*stock_, front_);
}

void StockSolver::setup()
{
  stock_->setup();
  is_set_up_ = true;
}

void StockSolver::compute(int eflag, int vflag, const sog2d::AtomOutput &output)
{
  if (!is_set_up_) setup();  // a run with `pre no`, after a command that only initialises
  Members::copy_scale(front_, *stock_);
  stock_->compute(eflag, vflag);
  Members::copy_warnings(*stock_, front_);
  front_.energy = stock_->energy;
  std::copy_n(stock_->virial, 6, front_.virial);
  const std::size_t count = atom->nlocal + (front_.tip4pflag ? atom->nghost : 0);
  if (output.energies) std::copy_n(stock_->eatom, count, output.energies);
  if (output.virials && count > 0) std::copy_n(stock_->vatom[0], 6 * count, output.virials);
}

void StockSolver::compute_group_group(int group_a, int group_b, int overlap_only)
{
  Members::copy_scale(front_, *stock_);
  stock_->compute_group_group(group_a, group_b, overlap_only);
  front_.e2group = stock_->e2group;
  std::copy_n(stock_->f2group, 3, front_.f2group);
}

void StockSolver::qsum_qsq(int warning_flag)
{
  stock_->qsum_qsq(warning_flag);
  Members::copy_warnings(*stock_, front_);
}

}  // namespace LAMMPS_NS::SOG2D
