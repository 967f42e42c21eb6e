#include "kspace/stock_solver.h"

#include <algorithm>

#include "atom.h"
#include "force.h"
#include "host/compat.h"
#include "host/words.h"

namespace LAMMPS_NS::SOG2D {
namespace {

void call_with_words(KSpace &style, void (KSpace::*command)(int, char **),
                     std::vector<std::string> words)
{
  std::vector<char *> pointers = pointers_to(words);
  (style.*command)(static_cast<int>(pointers.size()), pointers.data());
}

struct KSpaceMembers : KSpace {
  static constexpr auto SCALE = &KSpaceMembers::scale;
  static constexpr auto ENERGY_OF_ATOMS = &KSpaceMembers::eflag_atom;
  static constexpr auto VIRIAL_OF_ATOMS = &KSpaceMembers::vflag_atom;
};

}  // namespace

StockSolver::StockSolver(LAMMPS *lmp, KSpace &front, const std::string &name,
                         const std::vector<std::string> &arguments, const std::string &keywords)
    : Pointers(lmp), front_(front)
{
  int was_suffixed = 0;
  stock_.reset(force->new_kspace(name, 0, was_suffixed));
  call_with_words(*stock_, &KSpace::settings, arguments);
  call_with_words(*stock_, &KSpace::modify_params, utils::split_words(keywords));
  const auto copy = [&](auto... members) { ((get().*members = front.*members), ...); };
  copy(&KSpace::slabflag, &KSpace::slab_volfactor, &KSpace::wireflag, &KSpace::wire_volfactor,
       &KSpace::accuracy_absolute, &KSpace::accuracy_real_6, &KSpace::accuracy_kspace_6,
       &KSpace::order_6, &KSpace::mixflag, &KSpace::splittol, &KSpace::auto_disp_flag,
       &KSpace::conp_one_step, &KSpace::fftbench, &KSpace::collective_flag);
  if (front.wireflag) stock_->warn_nonneutral = front.warn_nonneutral;
  copy_transpose_options(front, *stock_);
}

void StockSolver::compute(int eflag, int vflag)
{
  get().*KSpaceMembers::SCALE = front_.*KSpaceMembers::SCALE;
  stock_->compute(eflag, vflag);
  front_.energy = stock_->energy;
  std::copy_n(stock_->virial, 6, front_.virial);
  const std::size_t count = atom->nlocal + (front_.tip4pflag ? atom->nghost : 0);
  if (front_.*KSpaceMembers::ENERGY_OF_ATOMS) std::copy_n(stock_->eatom, count, front_.eatom);
  if (front_.*KSpaceMembers::VIRIAL_OF_ATOMS && count > 0)
    std::copy_n(stock_->vatom[0], 6 * count, front_.vatom[0]);
}

void StockSolver::compute_group_group(int group_a, int group_b, int overlap_only)
{
  stock_->compute_group_group(group_a, group_b, overlap_only);
  front_.e2group = stock_->e2group;
  std::copy_n(stock_->f2group, 3, front_.f2group);
}

}  // namespace LAMMPS_NS::SOG2D
