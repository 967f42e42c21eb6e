#include "host/decomposition.h"

#include <algorithm>
#include <memory>
#include <new>
#include <vector>

#include "comm.h"
#include "domain.h"
#include "grid3d.h"
#include "host/compat.h"
#include "kspace.h"
#include "mesh/periodic_wrap.h"
#include "neighbor.h"
#include "support/span.h"

namespace LAMMPS_NS::SOG2D {
namespace {

using sog2d::Brick;

Brick to_host(const sog2d::AxisOrder &axes, const Brick &brick)
{
  return {axes.to_host(brick.lo), axes.to_host(brick.hi)};
}

/// Where the solver stores each point, in the host's order of them. Empty if the two agree.
std::vector<int> places_in(const Brick &stored, const sog2d::AxisOrder &axes)
{
  if (axes.is_that_of_host()) return {};
  const Brick of_host = to_host(axes, stored);
  std::vector<int> places;
  places.reserve(stored.volume());
  for (int z = of_host.lo[2]; z < of_host.hi[2]; ++z)
    for (int y = of_host.lo[1]; y < of_host.hi[1]; ++y)
      for (int x = of_host.lo[0]; x < of_host.hi[0]; ++x)
        places.push_back(
            static_cast<int>(stored.offset_of(axes.to_solver(sog2d::Index3{x, y, z}))));
  return places;
}

/// Grid3d packs through the methods of a kspace style, so this poses as one.
class GridExchange : public sog2d::GhostExchange, private KSpace {
 public:
  /// In the host's axes.
  GridExchange(LAMMPS *lmp, const sog2d::Index3 &size, const Brick &in, const Brick &out,
               std::vector<int> places)
      : KSpace(lmp),
        grid_(lmp, world, size[0], size[1], size[2], in.lo[0], in.hi[0] - 1, in.lo[1], in.hi[1] - 1,
              in.lo[2], in.hi[2] - 1, out.lo[0], out.hi[0] - 1, out.lo[1], out.hi[1] - 1, out.lo[2],
              out.hi[2] - 1),
        ghosts_(out.volume() - in.volume()),
        places_(std::move(places))
  {
    int first = 0;
    int second = 0;
    grid_.setup_comm(first, second);
    first_buffer_.resize(first);
    second_buffer_.resize(second);
  }
  ~GridExchange() noexcept override = default;  // which that of KSpace need not be

  void add_ghosts_to_owners(double *stored) override
  {
    values_ = stored;
    grid_.reverse_comm(Grid3d::KSPACE, static_cast<KSpace *>(this), 0, 1, sizeof(double),
                       first_buffer_.data(), second_buffer_.data(), MPI_DOUBLE);
  }

  void copy_owners_to_ghosts(double *stored) override
  {
    values_ = stored;
    grid_.forward_comm(Grid3d::KSPACE, static_cast<KSpace *>(this), 0, 1, sizeof(double),
                       first_buffer_.data(), second_buffer_.data(), MPI_DOUBLE);
  }

  [[nodiscard]] std::size_t bytes() const override
  {
    return sog2d::bytes_of(places_, first_buffer_, second_buffer_) +
           2 * ghosts_ * sizeof(int);  // Grid3d's lists
  }

 private:
  void init() override {}
  void setup() override {}
  void compute(int /*eflag*/, int /*vflag*/) override {}

  double &value_at(int point) { return values_[places_.empty() ? point : places_[point]]; }

  void pack_forward_grid(int /*which*/, void *buffer, int count, int *points) override
  {
    for (int i = 0; i < count; ++i) static_cast<double *>(buffer)[i] = value_at(points[i]);
  }
  void unpack_forward_grid(int /*which*/, void *buffer, int count, int *points) override
  {
    for (int i = 0; i < count; ++i) value_at(points[i]) = static_cast<double *>(buffer)[i];
  }
  void pack_reverse_grid(int which, void *buffer, int count, int *points) override
  {
    pack_forward_grid(which, buffer, count, points);
  }
  void unpack_reverse_grid(int /*which*/, void *buffer, int count, int *points) override
  {
    for (int i = 0; i < count; ++i) value_at(points[i]) += static_cast<double *>(buffer)[i];
  }

  Grid3d grid_;
  std::size_t ghosts_;
  std::vector<int> places_;
  std::vector<double> first_buffer_;
  std::vector<double> second_buffer_;
  double *values_ = nullptr;
};

/// A remap only copies, so a host with single-precision FFTs moves each double as two of its
/// scalars.
class RemapTranspose : public sog2d::Transpose {
 public:
  RemapTranspose(MPI_Comm comm, const Brick &from, const Brick &to, int values_per_point)
      : plan_(plan_remap(comm, from, to, values_per_point * SCALARS_PER_DOUBLE),
              remap_3d_destroy_plan)
  {
    if (!plan_) throw std::bad_alloc();
  }

  void run(double *from, double *to, double *scratch) override
  {
    remap_3d(reinterpret_cast<FFT_SCALAR *>(from), reinterpret_cast<FFT_SCALAR *>(to),
             reinterpret_cast<FFT_SCALAR *>(scratch), plan_.get());
  }

 private:
  static constexpr int SCALARS_PER_DOUBLE = sizeof(FFT_SCALAR) == sizeof(float) ? 2 : 1;
  std::unique_ptr<remap_plan_3d, decltype(&remap_3d_destroy_plan)> plan_;
};

}  // namespace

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

// In a tiled layout, ghosts that wrap round to their own rank make Grid3d copy the whole wrapped
// piece, and not only the owned part of it.
void HostDecomposition::widen(const sog2d::Index3 &size, const Brick &owned, Brick &stored) const
{
  if (Pointers::comm->layout != Comm::LAYOUT_TILED) return;
  for (int axis = 0; axis < 3; ++axis)
    if (stored.hi[axis] - size[axis] > owned.lo[axis] ||
        stored.lo[axis] + size[axis] < owned.hi[axis]) {
      stored.lo[axis] = std::min(stored.lo[axis], 0);
      stored.hi[axis] = std::max(stored.hi[axis], size[axis]);
    }
}

std::unique_ptr<sog2d::GhostExchange> HostDecomposition::ghost_exchange(const sog2d::Index3 &size,
                                                                        const Brick &owned,
                                                                        const Brick &stored) const
{
  if (Pointers::comm->nprocs == 1) return sog2d::periodic_wrap(owned, stored);
  return std::make_unique<GridExchange>(lmp, axes().to_host(size), to_host(axes(), owned),
                                        to_host(axes(), stored), places_in(stored, axes()));
}

std::unique_ptr<sog2d::Transpose> HostDecomposition::transpose(const Brick &from, const Brick &to,
                                                               int values_per_point) const
{
  return std::make_unique<RemapTranspose>(world, from, to, values_per_point);
}

}  // namespace LAMMPS_NS::SOG2D
