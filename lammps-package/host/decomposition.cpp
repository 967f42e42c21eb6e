#include "host/decomposition.h"

#include "comm.h"
#include "domain.h"
#include "neighbor.h"

namespace LAMMPS_NS::SOG2D {

sog2d::AxisOrder HostDecomposition::axes() const
{
  return sog2d::AxisOrder::periodic_first(
      {domain->xperiodic != 0, domain->yperiodic != 0, domain->zperiodic != 0});
}

sog2d::Subdomain HostDecomposition::subdomain() const
{
  const Comm &host = *Pointers::comm;
  const std::array<const double *, 3> splits{host.xsplit, host.ysplit, host.zsplit};
  sog2d::Subdomain mine;
  for (int axis = 0; axis < 3; ++axis) {
    const double *ends =
        host.layout == Comm::LAYOUT_TILED ? host.mysplit[axis] : splits[axis] + host.myloc[axis];
    mine.lo[axis] = ends[0];
    mine.hi[axis] = ends[1];
  }
  return {axes().to_solver(mine.lo), axes().to_solver(mine.hi)};
}

double HostDecomposition::position_at(int axis, double fraction) const
{
  const int of_host = axes().of_host[axis];
  return domain->boxlo[of_host] + fraction * domain->prd[of_host];
}

double HostDecomposition::leeway() const
{
  return neighbor->skin / 2;
}

void HostDecomposition::exchange(sog2d::Span<const sog2d::Message> sent,
                                 sog2d::Span<const sog2d::Message> received) const
{
  constexpr int TAG = 2412;  // none of LAMMPS's
  requests_.resize(sent.size() + received.size());
  MPI_Request *request = requests_.data();
  for (const auto &[rank, words, count] : received)
    MPI_Irecv(words, static_cast<int>(count), MPI_DOUBLE, rank, TAG, world, request++);
  for (const auto &[rank, words, count] : sent)
    MPI_Isend(words, static_cast<int>(count), MPI_DOUBLE, rank, TAG, world, request++);
  statuses_.resize(requests_.size());  // a serial LAMMPS has no way to ignore them
  MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), statuses_.data());
}

}  // namespace LAMMPS_NS::SOG2D
