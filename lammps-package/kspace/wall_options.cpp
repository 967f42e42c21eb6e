#include "kspace/wall_options.h"

#include <cmath>

#include "comm.h"
#include "domain.h"
#include "error.h"
#include "force.h"
#include "host/boundaries.h"
#include "modify.h"
#include "update.h"

namespace LAMMPS_NS::SOG2D {
namespace {

constexpr std::array<const char *, 2> SIDES{"zlo", "zhi"};

struct CommMembers : Comm {
  static constexpr auto GHOST_GROUP = &CommMembers::bordergroup;
};

}  // namespace

int WallOptions::read(const std::vector<std::string> &words)
{
  if (words[0] == "voltage") {
    voltage_ = NumberOrVariable(lmp, words[1]);
    return 2;
  }
  const bool is_removed = words.size() > 2 && words[2] == "none";
  if ((words[1] != SIDES[0] && words[1] != SIDES[1]) || (words.size() < 4 && !is_removed))
    error->all(FLERR,
               "Kspace_modify wall takes zlo or zhi, a position or EDGE, and a permittivity or "
               "metal, as in 'wall zlo EDGE 2'");
  std::optional<Side> &stored = sides_[words[1] == SIDES[0] ? 0 : 1];
  if (is_removed) {
    stored.reset();
    return 3;
  }
  Side side;
  if (words[2] != "EDGE") side.z = utils::numeric(FLERR, words[2], false, lmp);
  if (words[3] != "metal") {
    side.permittivity =
        utils::is_double(words[3]) ? utils::numeric(FLERR, words[3], false, lmp) : 0;
    if (!(side.permittivity > 0))
      error->all(FLERR, "Kspace_modify wall needs a positive permittivity or metal, not {}",
                 words[3]);
  }
  stored = side;
  return 4;
}

double WallOptions::reflection_of(const Side &side) const
{
  if (!side.permittivity) return -1;
  return (force->dielectric - *side.permittivity) / (force->dielectric + *side.permittivity);
}

const char *WallOptions::obstacle() const
{
  if (!modify->get_fix_by_style("^electrode").empty())
    return "fix electrode; use metal walls with 'kspace_modify voltage', or electrodes alone";
  if (comm->mode != Comm::SINGLE || comm->*CommMembers::GHOST_GROUP != 0)
    return "'comm_modify mode multi' or 'group', which leave out ghost atoms; remove that";
  return nullptr;
}

void WallOptions::check_voltage() const
{
  if (!voltage_.is_always_zero() && !walls().are_metals())
    error->all(FLERR, "Kspace_modify voltage needs two metal walls; set both, or use 'voltage 0'");
}

void WallOptions::check() const
{
  if (!any()) return;
  if (!is_slab_open_in_z(*lmp))
    error->all(FLERR, "Kspace_modify wall needs a slab that is open in z; {}",
               box_of(*lmp).cell().is_slab()
                   ? "swap the axes of the system to make it one"
                   : "in this box, build the wall from atoms, and clear the keywords with 'wall "
                     "zlo none wall zhi none voltage 0'");
  for (std::size_t n = 0; n < sides_.size(); ++n) {
    const std::optional<Side> &side = sides_[n];
    if (side && !side->z && domain->boundary[2][n] > 1)
      error->all(FLERR,
                 "Kspace_modify wall {} EDGE would follow the atoms, as that face is "
                 "shrink-wrapped; give a position, or use 'boundary p p f'",
                 SIDES[n]);
    if (side && side->permittivity && !(std::abs(reflection_of(*side)) < 1 - 1e-12))
      error->all(FLERR,
                 "The permittivity {} of wall {} is too far from the dielectric constant; keep "
                 "their ratio under 1e12, or use metal",
                 *side->permittivity, SIDES[n]);
  }
  check_voltage();
  if (const char *what = obstacle())
    error->all(FLERR, "Kspace_modify wall does not work with {}", what);
}

sog2d::Walls WallOptions::walls() const
{
  sog2d::Walls walls;
  if (const std::optional<Side> &side = sides_[0])
    walls.gap.low = side->z.value_or(domain->boxlo[2]), walls.below = reflection_of(*side);
  if (const std::optional<Side> &side = sides_[1])
    walls.gap.high = side->z.value_or(domain->boxhi[2]), walls.above = reflection_of(*side);
  return walls;
}

double WallOptions::voltage() const
{
  check_voltage();  // again, for a run with `pre no`
  // In electron units, qe2f is for fields in volts per centimetre.
  const double length = std::string(update->unit_style) == "electron" ? 1e8 * force->angstrom : 1;
  return voltage_.value(lmp) * force->qe2f * length / force->qqrd2e;
}

}  // namespace LAMMPS_NS::SOG2D
