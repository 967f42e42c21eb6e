#include "pair/ghost_origins.h"

#include <algorithm>
#include <tuple>

#include "atom.h"
#include "comm.h"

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

const std::vector<char> &GhostOrigins::taken(Pair &messenger)
{
  if (!numbering_.advance_to(numbering_of(*neighbor))) return taken_;
  origins_.resize(atom->nghost), taken_.resize(atom->nghost);
  comm->forward_comm(&messenger);
  for (std::size_t n = 0; n < origins_.size(); ++n) {
    const auto &[rank, x, y, z] = origins_[n];
    taken_[n] = std::tuple(x, y, z, rank) > std::tuple(0, 0, 0, comm->me) ? 1 : 0;
  }
  return taken_;
}

int GhostOrigins::pack(int count, const int *atoms, double *buffer, const int *images) const
{
  for (int n = 0; n < count; ++n) {
    Origin origin = atoms[n] < atom->nlocal ? Origin{comm->me} : origins_[atoms[n] - atom->nlocal];
    for (int c = 0; c < 3 && images; ++c) origin[c + 1] += images[c];
    buffer = std::copy(origin.begin(), origin.end(), buffer);
  }
  return count * SIZE;
}

void GhostOrigins::unpack(int count, int first, const double *buffer)
{
  for (int n = 0; n < count; ++n)
    for (int &part : origins_[first + n - atom->nlocal]) part = static_cast<int>(*buffer++);
}

}  // namespace LAMMPS_NS::SOG2D
