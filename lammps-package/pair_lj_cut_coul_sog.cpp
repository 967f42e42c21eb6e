#include "pair_lj_cut_coul_sog.h"

#include "atom.h"
#include "force.h"
#include "respa.h"
#include "update.h"

namespace LAMMPS_NS {

// The inner levels of rRESPA use the bare Coulomb force, so the stock ones serve. The outer level
// is everything, less what they add.
void PairLJCutCoulSOG::compute_outer(int eflag, int vflag)
{
  const auto reverse_forces = [this] {
    const int count = atom->nlocal + (force->newton_pair ? atom->nghost : 0);
    for (int i = 0; i < count; ++i)
      for (int c = 0; c < 3; ++c) atom->f[i][c] = -atom->f[i][c];
  };
  compute(eflag, vflag);
  reverse_forces();
  compute_inner();
  if (dynamic_cast<Respa &>(*update->integrate).level_middle >= 0) compute_middle();
  reverse_forces();
}

}  // namespace LAMMPS_NS
