#include "host/ghost_reach.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <optional>

#include "comm.h"
#include "domain.h"
#include "error.h"
#include "fix.h"
#include "host/boundaries.h"
#include "host/compat.h"
#include "modify.h"
#include "neigh_list.h"
#include "neighbor.h"

namespace LAMMPS_NS::SOG2D {
namespace {

// A restart file holds the reach as if the user had set it. So the last 36 bits of ours are a mark,
// and then the user's own as a share of it. Files are read by these numbers, which must stay.
constexpr int OUR_BITS = 36;
constexpr std::uint64_t OURS = (std::uint64_t{1} << OUR_BITS) - 1;
constexpr std::uint64_t MARK = std::uint64_t{0x5062d} << 16;
constexpr std::uint64_t SHARE = 0xffff;

std::uint64_t bits_of(double number)
{
  std::uint64_t bits = 0;
  std::memcpy(&bits, &number, sizeof bits);
  return bits;
}

double marked(double reach, double given)
{
  const auto share = static_cast<std::uint64_t>(std::ceil(SHARE * given / reach));
  const std::uint64_t bits = ((bits_of(reach) | OURS) + 1) | MARK | std::min(share, SHARE);
  std::memcpy(&reach, &bits, sizeof bits);
  return reach;
}

std::optional<double> given_within(double reach)
{
  const std::uint64_t bits = bits_of(reach);
  if ((bits & OURS & ~SHARE) != MARK) return std::nullopt;
  return reach * static_cast<double>(bits & SHARE) / SHARE;
}

}  // namespace

// The ghosts of comm_style tiled end at one period, which a run may shorten by any amount.
bool GhostReach::can_extend() const
{
  const auto changes_box = [](const Fix *fix) {
    return (fix->box_change & (Fix::BOX_CHANGE_SIZE | Fix::BOX_CHANGE_SHAPE)) != 0;
  };
  const bool may_box_change = std::any_of(modify->fix, modify->fix + modify->nfix, changes_box) ||
                              is_current_command(*input, "rerun");
  return comm->mode == Comm::SINGLE && !(comm->style == Comm::TILED && may_box_change);
}

double GhostReach::most() const
{
  constexpr double BELOW_MARKED = 0.999;  // the mark rounds a reach up
  const sog2d::Cell cell = box_of(*lmp).cell();
  double width = HUGE_VAL;
  for (int axis = 0; axis < cell.periods() && comm->style == Comm::TILED; ++axis)
    width = std::min(width, 1 / cell.fractions_per_length()[axis]);
  return BELOW_MARKED * width;
}

void GhostReach::extend_to(double reach)
{
  release();
  needed_ = reach, given_ = comm->cutghostuser;
  if (reach > given_) comm->cutghostuser = extended_ = marked(reach, given_);
}

void GhostReach::shorten_to(double reach)
{
  const bool are_for_pairs =
      std::all_of(neighbor->lists, neighbor->lists + neighbor->nlist,
                  [](const NeighList *list) { return list->requestor_type == NeighList::PAIR; });
  if (reach < needed_ && are_for_pairs) extend_to(reach);
}

void GhostReach::release()
{
  if (comm) {
    double &reach = comm->cutghostuser;
    if (const std::optional<double> given = given_within(reach))
      reach = reach == extended_ ? given_ : *given;
  }
  needed_ = extended_ = 0;
}

void GhostReach::defend()
{
  if (comm->cutghostuser >= needed_) return;
  const double actual = comm->cutghost[2] * (domain->triclinic ? domain->zprd : 1);
  if (comm->mode != Comm::SINGLE || actual < needed_ - neighbor->skin / 2)
    error->all(FLERR,
               "Comm_modify has taken away ghost atoms that the near field of sog2d needs; remove "
               "'pre no' from the run after it, or use 'kspace_modify cutoff/adjust no'");
  extend_to(needed_);
}

}  // namespace LAMMPS_NS::SOG2D
