#include "host/drude.h"

#include "atom.h"
#include "error.h"
#include "host/compat.h"
#include "host/neighboring.h"
#include "modify.h"

namespace LAMMPS_NS::SOG2D {
namespace {

DrudeArrays arrays_in(LAMMPS *lmp)
{
  const std::vector<Fix *> fixes = lmp->modify->get_fix_by_style("^drude$");
  if (fixes.empty())
    lmp->error->all(FLERR, "The damping of Drude oscillators needs fix drude; define it again");
  return arrays_of_drude(*fixes.front());
}

}  // namespace

Drude::Role Drude::role_of(int type) const
{
  return static_cast<Role>(arrays_in(lmp).roles_of_types[type]);
}

const sog2d::Oscillator *Drude::oscillators()
{
  if (!numbering_.advance_to(numbering_of(*neighbor))) return oscillators_.data();
  const auto [roles, partners] = arrays_in(lmp);
  oscillators_.assign(atom->nlocal + atom->nghost, {});
  for (int i = 0; i < atom->nlocal + atom->nghost; ++i) {
    if (roles[atom->type[i]] == RIGID) continue;
    const bool is_core = roles[atom->type[i]] == CORE;
    oscillators_[i] = {atom->map(is_core ? partners[i] : atom->tag[i]), is_core};
    // A ghost that lacks its particle is at the rim, and so beyond the cutoff.
    if (oscillators_[i].particle < 0 && i < atom->nlocal)
      error->one(FLERR,
                 "The Drude particle of atom {} is missing; give each core one, and shorten the "
                 "timestep or damp the charges if it has flown off",
                 atom->tag[i]);
  }
  return oscillators_.data();
}

}  // namespace LAMMPS_NS::SOG2D
