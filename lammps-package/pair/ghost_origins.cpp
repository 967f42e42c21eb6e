#include "pair/ghost_origins.h"

#include <algorithm>
#include <cmath>

#include "atom.h"
#include "comm.h"
#include "host/boundaries.h"

namespace LAMMPS_NS::SOG2D {
namespace {

struct CommMembers : Comm {
  static constexpr auto REDUCES_GHOSTS = &CommMembers::multi_reduce;
};

}  // namespace

void GhostOrigins::init()
{
  numbering_ = {};
  comm->*CommMembers::REDUCES_GHOSTS = 0;
}

// Open axes count least, since the ranks at their ends have neighbours on one side only. Tiles go
// by their rounded centres, and then by rank; their ghosts come from no further than one period.
void GhostOrigins::number_subdomain()
{
  constexpr double PLACES_OF_TILES = 256;
  const bool is_tiled = comm->layout == Comm::LAYOUT_TILED;
  const std::array<int, 3> axes = box_of(*lmp).cell().axes.of_host;
  double weight = is_tiled ? comm->nprocs : 1;
  own_ = is_tiled ? comm->me : 0;
  for (const int axis : {axes[2], axes[1], axes[0]}) {
    const double *ends = comm->mysplit[axis];
    own_ += weight *
            (is_tiled ? std::floor(PLACES_OF_TILES * (ends[0] + ends[1]) / 2) : comm->myloc[axis]);
    per_image_[axis] = weight * (is_tiled ? PLACES_OF_TILES : comm->procgrid[axis]);
    weight *= is_tiled ? 8 * PLACES_OF_TILES : 1 << 17;
  }
}

const std::vector<char> &GhostOrigins::taken(Pair &messenger)
{
  if (!numbering_.advance_to(numbering_of(*neighbor))) return taken_;
  number_subdomain();
  origins_.resize(atom->nghost), taken_.resize(atom->nghost);
  comm->forward_comm(&messenger);
  std::transform(origins_.begin(), origins_.end(), taken_.begin(),
                 [own = own_](double origin) { return origin > own; });
  return taken_;
}

int GhostOrigins::pack(int count, const int *atoms, double *buffer, const int *images) const
{
  double shift = 0;
  for (int axis = 0; axis < 3 && images; ++axis) shift += images[axis] * per_image_[axis];
  const int owned = atom->nlocal;
  for (int n = 0; n < count; ++n)
    buffer[n] = shift + (atoms[n] < owned ? own_ : origins_[atoms[n] - owned]);
  return count * SIZE;
}

void GhostOrigins::unpack(int count, int first, const double *buffer)
{
  std::copy_n(buffer, count, origins_.data() + (first - atom->nlocal));
}

}  // namespace LAMMPS_NS::SOG2D
