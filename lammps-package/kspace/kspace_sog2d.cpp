#include "kspace/kspace_sog2d.h"

#include "atom.h"
#include "citeme.h"
#include "error.h"
#include "force.h"
#include "host/commands.h"
#include "host/neighboring.h"
#include "host/unsupported.h"

namespace LAMMPS_NS {
namespace {

const char *const CITATION =
    "kspace_style sog2d: doi:10.48550/arXiv.2412.04595\n\n"
    "@Article{Gao24,\n"
    " author = {X. Gao and S. Jiang and J. Liang and Z. Xu and Q. Zhou},\n"
    " title = {A fast spectral sum-of-{G}aussians method for electrostatic summation in quasi-2{D} "
    "systems},\n"
    " journal = {arXiv:2412.04595},\n"
    " year = 2024\n"
    "}\n\n";

}  // namespace

KSpaceSOG2D::KSpaceSOG2D(LAMMPS *lmp) : Settings(lmp), own_(lmp, *this)
{
  group_group_enable = 1;
  SOG2D::watch_commands(*modify);
  SOG2D::watch_replica_commands(*input);
  if (lmp->citeme) lmp->citeme->add(CITATION);
}

void KSpaceSOG2D::start(bool is_resumed)
{
  using sog2d::Law;
  backend_ = &own_, stock_.reset();
  scale = 1;  // whatever fix adapt left
  qqrd2e = force->qqrd2e;
  try {
    own_.init(serves_stock_electrodes_, is_resumed);
  } catch (const SOG2D::Unsupported &problem) {
    fall_back(problem.what());
  }
  // Only once each replica has a plan of its own, or has fallen back.
  if (const auto replicas = meet_others(own_.solves(Law::COULOMB), own_.solves(Law::DISPERSION)))
    own_.share_plans(*replicas);
  if (stock_) return;
  show_own_traits();
  group_group_enable = own_.solves(Law::COULOMB) ? 1 : 0;  // the compute reads the charges
  slab_volfactor_.show(SOG2D::OwnSolver::SLAB_FACTOR);
  own_.finish_init();
}

void KSpaceSOG2D::fall_back(const std::string &reason)
{
  own_.switch_off();
  if (!stock_name()) error->all(FLERR, reason);
  if (wall_options().any() || asks_for_dispersion())
    error->all(FLERR, "Kspace_modify {} needs sog2d, which cannot run. {}",
               asks_for_dispersion() ? "dispersion" : "wall", reason);
  notice_once(fmt::format("the stock {} runs in place of sog2d. {}", stock_name(), reason));
  stock_ = start_stock_solver();
  backend_ = stock_.get();
}

void KSpaceSOG2D::resume()
{
  start(true);
  SOG2D::init_pair_out_of_turn(lmp);
}

void KSpaceSOG2D::compute(int eflag, int vflag)
{
  ev_init(eflag, vflag);
  backend_->compute(
      eflag, vflag,
      SOG2D::output_to(*atom, eflag_atom, eatom, vflag_atom, vatom, eflag_global, vflag_global));
}

double KSpaceSOG2D::memory_usage()
{
  return sizeof(double) * (maxeatom + 6.0 * maxvatom) + backend_->memory_usage();
}

}  // namespace LAMMPS_NS
