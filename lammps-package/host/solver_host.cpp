#include "host/solver_host.h"

#include <cmath>

#include "atom.h"
#include "error.h"
#include "force.h"
#include "host/boundaries.h"
#include "host/neighboring.h"
#include "host/run_state.h"
#include "kspace.h"

namespace LAMMPS_NS::SOG2D {

SolverHost::SolverHost(LAMMPS *lmp)
    : Pointers(lmp), decomposition_(lmp), topology_(lmp), force_readers_(lmp)
{
}

void SolverHost::require_plan() const
{
  if (!obstacle_.empty()) error->all(FLERR, "Kspace style {}: {}", force->kspace_style, obstacle_);
}

void SolverHost::run_out_of_memory()
{
  require_set_up();
  error->one(FLERR,
             "Kspace style {} ran out of memory for its mesh or its list of pairs; use more nodes, "
             "a looser accuracy or another Coulomb cutoff",
             force->kspace_style);
}

const sog2d::Solver &SolverHost::solver_for(bool coulomb, bool dispersion) const
{
  require_plan();
  if ((coulomb && !solver_.term(sog2d::Law::COULOMB)) ||
      (dispersion && !solver_.term(sog2d::Law::DISPERSION)))
    error->all(FLERR, "Kspace style {}: {}", force->kspace_style, NOT_INITIALIZED);
  return solver_;
}

bool SolverHost::needs_resting_forces(bool is_tallied)
{
  return !solver_.resting_groups() || force_readers_.need_forces(is_tallied);
}

sog2d::Atoms SolverHost::atoms()
{
  if (const std::string problem = problem_with_tilt(*lmp); !problem.empty())
    error->all(FLERR, problem);
  sog2d::Atoms atoms;
  atoms.box = box_of(*lmp);
  atoms.owned = atom->nlocal, atoms.ghosts = atom->nghost;
  atoms.total = atom->natoms, atoms.type_count = atom->ntypes;
  atoms.skin = neighbor->skin, atoms.numbering = numbering_of(*neighbor);
  atoms.x = atom->x ? atom->x[0] : nullptr, atoms.q = atom->q_flag ? atom->q : nullptr;
  atoms.types = atom->type, atoms.groups = atom->mask;
  if (atom->tag_enable) atoms.ids = sog2d::Integers(atom->tag);
  atoms.molecules = sog2d::Integers(atom->molecule);
  atoms.images = sog2d::Integers(atom->image), atoms.image_bits = IMGBITS;
  atoms.topology = &topology_, atoms.water = water_.get();
  return atoms;
}

sog2d::RunState SolverHost::run_state() const
{
  return run_state_of(*lmp);
}

sog2d::AtomOutput output_to(const Atom &atom, int has_energies, double *eatom, int has_virials,
                            double **vatom, int eflag_global, int vflag_global)
{
  // A rank without atoms may have no arrays, and must still ask for what the others do.
  static double none;
  sog2d::AtomOutput output{atom.f != nullptr ? atom.f[0] : &none, nullptr, nullptr,
                           eflag_global != 0, vflag_global != 0};
  if (has_energies) output.energies = eatom != nullptr ? eatom : &none;
  if (has_virials) output.virials = vatom != nullptr ? vatom[0] : &none;
  return output;
}

SolverHost *solver_host_of(const Force &force)
{
  auto *style = dynamic_cast<SolverStyle *>(force.kspace);
  return style ? style->solver_host() : nullptr;
}

}  // namespace LAMMPS_NS::SOG2D
