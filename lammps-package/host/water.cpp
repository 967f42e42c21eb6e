#include "host/water.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "angle.h"
#include "atom.h"
#include "bond.h"
#include "comm.h"
#include "domain.h"
#include "error.h"
#include "force.h"
#include "host/extract.h"
#include "host/words.h"
#include "neighbor.h"

namespace LAMMPS_NS::SOG2D {
namespace {

template <typename T>
T setting(Pair &pair, const char *name, Error &error)
{
  const T *value = scalar_of<T>(pair, name);
  if (!value)
    error.all(
        FLERR,
        "The TIP4P pair style does not tell its {}; use lj/cut/tip4p/sog or lj/cut/tip4p/long",
        name);
  return *value;
}

}  // namespace

HostWater::HostWater(LAMMPS *lmp, Pair &pair)
    : Pointers(lmp), hydrogen_type_(setting<int>(pair, "typeH", *error))
{
  oxygen_type = setting<int>(pair, "typeO", *error);
  site_distance = setting<double>(pair, "qdist", *error);
  const int bond = setting<int>(pair, "typeB", *error);
  const int angle = setting<int>(pair, "typeA", *error);
  const auto is_set = [](const auto *style, int type, int types) {
    return style && style->setflag && type >= 1 && type <= types && style->setflag[type];
  };
  if (!is_set(force->bond, bond, atom->nbondtypes) ||
      !is_set(force->angle, angle, atom->nangletypes))
    error->all(FLERR,
               "TIP4P water takes its shape from bond type {} and angle type {}; give them a "
               "bond_coeff and an angle_coeff",
               bond, angle);
  if (atom->map_style == Atom::MAP_NONE)
    error->all(FLERR, "TIP4P water finds its hydrogens by atom ID; use 'atom_modify map yes'");
  bond_length_ = force->bond->equilibrium_distance(bond);
  hydrogen_share =
      site_distance / (2 * bond_length_ * std::cos(force->angle->equilibrium_angle(angle) / 2));
  if (!std::isfinite(hydrogen_share))
    error->all(FLERR, "TIP4P bond type {} has no equilibrium length; give one in its bond_coeff",
               bond);
}

void HostWater::require_ghosts(double cutoff) const
{
  if (comm->mode == Comm::SINGLE) return;
  // LAMMPS counts them only later, if the neighbour style was chosen before there was a box.
  if (!neighbor->custom_collection_flag) neighbor->ncollections = atom->ntypes;
  const double reach = cutoff + std::abs(site_distance) + bond_length_ + neighbor->skin;
  std::vector<std::string> words{comm->mode == Comm::MULTI ? "cutoff/multi" : "cutoff/multi/old",
                                 "*", fmt::format("{}", std::max(reach, comm->cutghostuser))};
  comm->modify_params(static_cast<int>(words.size()), pointers_to(words).data());
}

HostWater::Hydrogens HostWater::hydrogens_of(int oxygen) const
{
  double half_box2 = sog2d::Interval::FAR;
  for (int axis = 0; axis < 3; ++axis)
    if (domain->periodicity[axis])
      half_box2 = std::min(half_box2, sog2d::square(domain->prd_half[axis]));
  Hydrogens hydrogens{};
  for (int n = 0; n < 2; ++n) {
    const int any_image = atom->map(atom->tag[oxygen] + 1 + n);
    if (any_image < 0 || atom->type[any_image] != hydrogen_type_) return NO_HYDROGENS;
    hydrogens[n] = domain->closest_image(oxygen, any_image);
    double length2 = 0;
    for (int c = 0; c < 3; ++c)
      length2 += sog2d::square(atom->x[hydrogens[n]][c] - atom->x[oxygen][c]);
    if (length2 > half_box2) return NO_HYDROGENS;  // the right image is not here
  }
  return hydrogens;
}

std::string HostWater::describe_broken(std::int64_t oxygen_id) const
{
  return fmt::format(
      "TIP4P oxygen atom {} lacks a hydrogen: the next two atom IDs must be of type {} and close "
      "to it. Check the order of the atoms, or raise 'comm_modify cutoff{}'",
      oxygen_id, hydrogen_type_, comm->mode == Comm::MULTI ? "/multi" : "");
}

}  // namespace LAMMPS_NS::SOG2D
