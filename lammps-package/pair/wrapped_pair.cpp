#include "pair/wrapped_pair.h"

#include <algorithm>

#include "atom.h"
#include "force.h"
#include "host/compat.h"
#include "host/extract.h"
#include "host/neighboring.h"
#include "host/scoped_value.h"

namespace LAMMPS_NS::SOG2D {
namespace {

struct PairMembers : Pair {
  static constexpr auto SHIFT = &PairMembers::offset_flag;
  static constexpr auto MIXING = &PairMembers::mix_flag;
};

}  // namespace

WrappedPair::WrappedPair(LAMMPS *lmp, const char *stock_name) : Pair(lmp), thread_tallies_(lmp)
{
  int was_suffixed = 0;
  stock_.reset(force->new_pair(stock_name, 0, was_suffixed));
  WrappedPair::mirror();
}

void WrappedPair::mirror()
{
  for (const auto flag : {&Pair::single_enable,
                          &Pair::single_hessian_enable,
                          &Pair::one_coeff,
                          &Pair::manybody_flag,
                          &Pair::unit_convert_flag,
                          &Pair::no_virial_fdotr_compute,
                          &Pair::finitecutflag,
                          &Pair::msmflag,
                          &Pair::dipoleflag,
                          &Pair::spinflag,
                          &Pair::nextra,
                          &Pair::single_extra,
                          &Pair::born_matrix_enable,
                          &Pair::restartinfo,
                          &Pair::respa_enable,
                          &Pair::writedata,
                          &Pair::ewaldflag,
                          &Pair::pppmflag,
                          &Pair::dispersionflag,
                          &Pair::tip4pflag,
                          &Pair::reinitflag,
                          &Pair::centroidstressflag,
                          &Pair::tail_flag,
                          &Pair::ncoultablebits,
                          &Pair::ndisptablebits,
                          PairMembers::SHIFT,
                          PairMembers::MIXING})
    this->*flag = stock().*flag;
  copy_later_flags(*stock_, *this);
  pvector = stock_->pvector, svector = stock_->svector;
  const bool is_new = !allocated && stock_->allocated;
  allocated = stock_->allocated, setflag = stock_->setflag, cutsq = stock_->cutsq;
  if (!is_new) return;

  // The stock styles leave the scale unset for pairs of types that are mixed.
  if (double **scale = matrix_of(*stock_, "scale"))
    for (int i = 1; i <= atom->ntypes; ++i)
      for (int j = i; j <= atom->ntypes; ++j)
        if (!setflag[i][j]) scale[i][j] = scale[j][i] = 1;
}

void WrappedPair::settings(int narg, char **arg)
{
  stock_->settings(narg, arg);
  mirror();
}

void WrappedPair::coeff(int narg, char **arg)
{
  stock_->coeff(narg, arg);
  mirror();
}

void WrappedPair::modify_params(int narg, char **arg)
{
  Pair::modify_params(narg, arg);
  stock_->modify_params(narg, arg);
}

void WrappedPair::read_restart(FILE *file)
{
  stock_->read_restart(file);
  mirror();
}

void WrappedPair::read_restart_settings(FILE *file)
{
  stock_->read_restart_settings(file);
  mirror();
}

void WrappedPair::init_stock()
{
  list_flags_ = init_without_lists(lmp, *stock_);
  thread_tallies_.init();
}

void WrappedPair::init_list(int which, NeighList *given)
{
  list = given;
  stock_->init_list(which, given);
}

double WrappedPair::init_one(int i, int j)
{
  stock_->did_mix = false;
  const double cutoff = stock_->init_one(i, j);
  did_mix = stock_->did_mix;
  etail_ij = stock_->etail_ij, ptail_ij = stock_->ptail_ij;
  return cutoff;
}

void WrappedPair::reinit()
{
  stock_->reinit();
  etail = stock_->etail, ptail = stock_->ptail;
}

void WrappedPair::start_tallies(int eflag, int vflag)
{
  ev_init(eflag, vflag & VIRIAL_FDOTR ? (vflag & ~VIRIAL_FDOTR) | VIRIAL_PAIR : vflag);
  thread_tallies_.point_at(*force->pair);
}

void WrappedPair::compute(int eflag, int vflag)
{
  start_tallies(eflag, vflag);
  // For msm's scalar pressure, a stock style reads its own energy from there.
  const ScopedValue as_if_unwrapped(force->pair, force->pair == this ? stock_.get() : force->pair);
  stock_->compute(eflag, vflag);
  take_tallies();
}

void WrappedPair::compute_outer(int eflag, int vflag)
{
  start_tallies(eflag, vflag);
  stock_->compute_outer(eflag, vflag);
  take_tallies();
}

void WrappedPair::take_tallies()
{
  const std::size_t count = atom->nlocal + (force->newton ? atom->nghost : 0);
  if (eflag_global) eng_vdwl = stock_->eng_vdwl, eng_coul = stock_->eng_coul;
  if (vflag_global) std::copy_n(stock_->virial, 6, virial);
  if (eflag_atom) std::copy_n(stock_->eatom, count, eatom);
  if (vflag_atom && count > 0) std::copy_n(stock_->vatom[0], 6 * count, vatom[0]);
  if (stock_->did_tally_callback()) did_tally_flag = 1;
}

double WrappedPair::single(int i, int j, int type_i, int type_j, double r2, double coulomb_factor,
                           double short_range_factor, double &force_over_r)
{
  return stock_->single(i, j, type_i, type_j, r2, coulomb_factor, short_range_factor, force_over_r);
}

double WrappedPair::single_hessian(int i, int j, int type_i, int type_j, double r2, double *offset,
                                   double coulomb_factor, double short_range_factor,
                                   double &force_over_r, double *hessian)
{
  return stock_->single_hessian(i, j, type_i, type_j, r2, offset, coulomb_factor,
                                short_range_factor, force_over_r, hessian);
}

void WrappedPair::born_matrix(int i, int j, int type_i, int type_j, double r2,
                              double coulomb_factor, double short_range_factor, double &slope,
                              double &curvature)
{
  stock_->born_matrix(i, j, type_i, type_j, r2, coulomb_factor, short_range_factor, slope,
                      curvature);
}

void *WrappedPair::extract(const char *name, int &dimensions)
{
  return stock_->extract(name, dimensions);
}

void *WrappedPair::extract_peratom(const char *name, int &columns)
{
  return stock_->extract_peratom(name, columns);
}

void WrappedPair::add_tally_callback(Compute *compute)
{
  Pair::add_tally_callback(compute);
  stock_->add_tally_callback(compute);
}

void WrappedPair::del_tally_callback(Compute *compute)
{
  Pair::del_tally_callback(compute);
  stock_->del_tally_callback(compute);
}

}  // namespace LAMMPS_NS::SOG2D
