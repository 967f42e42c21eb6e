#include "mesh/local_mesh.h"

#include <algorithm>
#include <climits>
#include <cmath>
#include <cstdint>
#include <iterator>

#include "support/communicator.h"
#include "support/refusal.h"

namespace sog2d {
namespace {

// Trial moves and balancing miss again and again, and a reduction is cheaper than a void pass.
constexpr int CAREFUL_PASSES = 8;

/// Without a library call. Within 1e-7 of an integer it may be one too high, which is harmless.
int quick_floor(double x)
{
  constexpr std::int64_t SHIFT = std::int64_t{1} << 28;
  return static_cast<int>(static_cast<std::int64_t>(x + SHIFT) - SHIFT);
}

/// Maps a coordinate along a periodic axis, in cells, to its image nearest to a rank's points.
struct PeriodicAxis {
  int size;
  int lowest;

  void locate(double position, int &first, double &t) const
  {
    first = quick_floor(position);
    t = 2 * (position - first) - 1;
    if (first < lowest || first >= lowest + size)
      first = lowest + ((first - lowest) % size + size) % size;
  }
};

bool contains(const Brick &outer, const Brick &inner)
{
  for (int axis = 0; axis < 3; ++axis)
    if (inner.lo[axis] < outer.lo[axis] || inner.hi[axis] > outer.hi[axis]) return false;
  return true;
}

}  // namespace

LocalMesh::LocalMesh(const Decomposition &decomposition, const MeshShape &shape,
                     const Window &window)
    : decomposition_(decomposition), shape_(shape), planes_in_use_(shape.size[2], 1)
{
  stencil_.window = &window;
  stencil_.chebyshev_orders = has_layers() ? shape.size[2] : 0;
}

bool LocalMesh::place(const MeshFrame &frame, Span<const Site> sites)
{
  const Subdomain subdomain = decomposition_.subdomain();
  const Brick touched = locate(frame, sites);
  report_fit(!ghosts_ || subdomain != subdomain_ ||
             (!sites.empty() && !contains(stored_, touched)));
  bool must_divide = false;
  if (const Communicator comm = decomposition_.comm();
      !ghosts_ || careful_passes_ > 0 || comm.size() == 1) {
    comm.sum(fit_);
    careful_passes_ = ghosts_ && !fits() ? CAREFUL_PASSES : std::max(careful_passes_ - 1, 0);
    must_divide = fit_[OUTGROWN] > 0;
    fit_[OUTGROWN] = fit_[OFF_PLANES] = 0;
    if (must_divide) subdomain_ = subdomain, divide(frame, touched);
    find_planes_in_use();
  }
  if (must_divide || frame != frame_ || !fits()) kept_.sites.clear();
  frame_ = frame;
  if (fits()) order_.restore(stored_, placements_);
  return must_divide;
}

bool LocalMesh::settle_fit()
{
  find_planes_in_use();
  if (!fits()) careful_passes_ = CAREFUL_PASSES;
  return fits();
}

// Layers have no place in z, but sharing them out like planes lets the ghost exchange sum them
// over ranks that are stacked in z.
Brick LocalMesh::owned_in(const Subdomain &subdomain, const MeshFrame &frame) const
{
  const auto cut = [&](int axis, double fraction) {
    const int size = shape_.size[axis];
    if (axis < 2 || has_layers() || fraction <= 0 || fraction >= 1)
      return static_cast<int>(std::lround(fraction * size));
    const double above_middle = decomposition_.height_at(fraction) - frame.middle;
    return static_cast<int>(
        std::clamp(size / 2.0 + above_middle / shape_.z_spacing, 0.0, 1.0 * size));
  };
  Brick owned;
  for (int axis = 0; axis < 3; ++axis) {
    owned.lo[axis] = cut(axis, subdomain.lo[axis]);
    owned.hi[axis] = cut(axis, subdomain.hi[axis]);
  }
  return owned;
}

Brick LocalMesh::locate(const MeshFrame &frame, Span<const Site> sites)
{
  const Cell &cell = frame.cell;
  const Brick owned = owned_in(decomposition_.subdomain(), frame);
  const auto periodic = [&](int axis) {
    return PeriodicAxis{shape_.size[axis],
                        owned.lo[axis] - (shape_.size[axis] - owned.extent(axis)) / 2};
  };
  const PeriodicAxis along_x = periodic(0);
  const PeriodicAxis along_y = periodic(1);

  // Positions in cells are u = ux x + uy y and v = vy y, less the anchor's place in its cell.
  const double ux = shape_.size[0] / cell.lx;
  const double uy = -ux * cell.xy / cell.ly;
  const double vy = shape_.size[1] / cell.ly;
  const double u0 = std::remainder(ux * frame.anchor[0] + uy * frame.anchor[1], 1.0);
  const double v0 = std::remainder(vy * frame.anchor[1], 1.0);
  const double wz = 1 / (has_layers() ? shape_.height : shape_.z_spacing);
  const double w0 = wz * shape_.height / 2;
  const int width = stencil_.window->width();
  const int planes = has_layers() ? shape_.size[2] : width;
  const int highest_first = shape_.size[2] - planes;
  stencil_.t0_per_x = 2 * ux;
  stencil_.t0_per_y = 2 * uy;
  stencil_.t1_per_y = 2 * vy;
  stencil_.t2_per_z = 2 * wz;

  if (placements_.size() != sites.size()) {
    placements_.resize(sites.size());
    for (std::size_t i = 0; i < sites.size(); ++i) placements_[i].site = static_cast<int>(i);
  }
  Brick touched{{INT_MAX, INT_MAX, INT_MAX}, {INT_MIN, INT_MIN, INT_MIN}};
  for (std::size_t i = 0; i < placements_.size(); ++i) {
    prefetch_ahead(placements_, i, sites);
    Placement &placement = placements_[i];
    const Site &site = sites[placement.site];
    along_x.locate(ux * site.x + uy * site.y - u0, placement.first[0], placement.t[0]);
    along_y.locate(vy * site.y - v0, placement.first[1], placement.t[1]);
    const double w = wz * (site.z - frame.middle) + w0;
    placement.first[2] = std::clamp(static_cast<int>(w), 0, highest_first);
    placement.t[2] = 2 * (w - placement.first[2]) - 1;
    for (int axis = 0; axis < 3; ++axis) {
      touched.lo[axis] = std::min(touched.lo[axis], placement.first[axis]);
      touched.hi[axis] = std::max(touched.hi[axis], placement.first[axis]);
    }
  }
  touched.hi = {touched.hi[0] + width, touched.hi[1] + width, touched.hi[2] + planes};
  return touched;
}

// Ghosts are passed on from rank to rank, so every rank keeps the same depth of them.
void LocalMesh::divide(const MeshFrame &frame, const Brick &touched)
{
  owned_ = owned_in(subdomain_, frame);
  const std::array<double, 2> edges = frame.cell.edges();
  const double skew = edges[1] / frame.cell.ly;
  const Vec3 cells_per_length{shape_.size[0] / edges[0] * skew, shape_.size[1] / frame.cell.ly,
                              has_layers() ? 0 : 1 / shape_.z_spacing};
  const int width = stencil_.window->width();
  std::array<double, 6> depths{};
  for (int axis = 0; axis < 3; ++axis) {
    const bool is_cut = owned_.extent(axis) < shape_.size[axis];
    const double stray =
        is_cut ? std::ceil(decomposition_.leeway() * cells_per_length[axis] + 1) : 0;
    const bool spans_all = axis == 2 && has_layers();
    depths[axis] = spans_all ? shape_.size[2] : stray + (axis == 2 ? width / 2 : 0);
    depths[axis + 3] =
        spans_all ? shape_.size[2] : stray + width - 1 - (axis == 2 ? width / 2 - 1 : 0);
    if (placements_.empty()) continue;
    depths[axis] = std::max(depths[axis], 1.0 * owned_.lo[axis] - touched.lo[axis]);
    depths[axis + 3] = std::max(depths[axis + 3], 1.0 * touched.hi[axis] - owned_.hi[axis]);
  }
  depths = max_over_ranks(decomposition_.comm(), depths);
  depths[3] += std::fmod(depths[0] + depths[3], 2);  // FFTW is faster on rows of even length
  for (int axis = 0; axis < 3; ++axis) {
    stored_.lo[axis] = owned_.lo[axis] - static_cast<int>(depths[axis]);
    stored_.hi[axis] = owned_.hi[axis] + static_cast<int>(depths[axis + 3]);
  }
  stored_.lo[2] = std::max(stored_.lo[2], 0);
  stored_.hi[2] = std::min(stored_.hi[2], shape_.size[2]);
  decomposition_.widen(shape_.size, owned_, stored_);

  if (on_any_rank(decomposition_.comm(),
                  static_cast<double>(stored_.volume()) > 2 * MOST_POINTS_PER_RANK))
    throw Refusal(text("one rank would hold too much of the mesh of ", shape_.size[0], " x ",
                       shape_.size[1], " x ", shape_.size[2],
                       " points; divide the box evenly in x and y with 'processors * * 1'"));

  values_.assign(stored_.volume() + Stencil::OVERHANG, 0);
  stencil_.origin = stored_.lo;
  stencil_.row_stride = stored_.extent(0);
  stencil_.plane_stride = stencil_.row_stride * stored_.extent(1);
  ghosts_ = decomposition_.ghost_exchange(shape_.size, owned_, stored_);
}

// Only a tall mesh, such as that of a film under its vapour, or one with a handful of sites is
// likely to have empty planes.
void LocalMesh::report_fit(bool is_outgrown)
{
  constexpr int TALL = 48;
  const bool has_few_sites = decomposition_.comm().size() == 1 && placements_.size() < TALL;
  const bool may_have_gaps = !has_layers() && (shape_.size[2] > TALL || has_few_sites);
  fit_.assign(FIRST_PLANE + (may_have_gaps ? shape_.size[2] : 0), 0);
  fit_[OUTGROWN] = is_outgrown ? 1 : 0;
  if (!may_have_gaps) return;
  for (const Placement &placement : placements_) fit_[FIRST_PLANE + placement.first[2]] = 1;
  for (int z = 0; z < shape_.size[2]; ++z)
    for (int n = 0; n < stencil_.window->width() && fit_[FIRST_PLANE + z] > 0; ++n)
      if (!planes_in_use_[z + n]) fit_[OFF_PLANES] = 1;
}

void LocalMesh::find_planes_in_use()
{
  const int planes = shape_.size[2];
  const bool has_gaps = fit_.size() > FIRST_PLANE;
  const int margin = decomposition_.comm().size() > 1 ? 1 : 0;  // for the next pass
  planes_in_use_.assign(planes, has_gaps ? 0 : 1);
  for (int z = 0; z < planes && has_gaps; ++z)
    if (fit_[FIRST_PLANE + z] > 0)
      std::fill(planes_in_use_.begin() + std::max(z - margin, 0),
                planes_in_use_.begin() + std::min(z + stencil_.window->width() + margin, planes),
                1);
}

/// Calls use(start, length) for those that are stored.
template <typename Use>
void LocalMesh::for_each_plane_in_use(const Use &use) const
{
  for (int z = std::max(stored_.lo[2], 0); z < std::min(stored_.hi[2], shape_.size[2]); ++z)
    if (planes_in_use_[z]) use((z - stored_.lo[2]) * stencil_.plane_stride, stencil_.plane_stride);
}

// Single precision takes a copy of the mesh, which pays only if there are enough sites.
bool LocalMesh::is_rounded(Precision precision) const
{
  constexpr std::size_t POINTS_A_SITE_PAYS_FOR = 40;
  return precision == Precision::SINGLE &&
         placements_.size() * POINTS_A_SITE_PAYS_FOR > values_.size();
}

template <typename Test>
Span<const Placement> LocalMesh::placements_if(const Test &test_of_site)
{
  some_placements_.clear();
  std::copy_if(placements_.begin(), placements_.end(), std::back_inserter(some_placements_),
               [&](const Placement &placement) { return test_of_site(placement.site); });
  return some_placements_;
}

void LocalMesh::add_density(Span<const Placement> placements, Span<const Site> sites,
                            Precision precision)
{
  if (!is_rounded(precision)) return sog2d::spread(stencil_, placements, sites, values_.data());
  rounded_values_.resize(values_.size());
  float *rounded = rounded_values_.data();
  for_each_plane_in_use([&](auto start, auto length) { std::fill_n(rounded + start, length, 0); });
  sog2d::spread(stencil_, placements, sites, rounded);
  for_each_plane_in_use([&](auto start, auto length) {
    for (auto n = start; n < start + length; ++n) values_[n] += rounded[n];
  });
}

void LocalMesh::spread(Span<const Site> sites, Precision precision, bool keeps)
{
  const bool builds_on = kept_.is_part_of(sites, precision);
  if (builds_on)
    std::copy(kept_.values.begin(), kept_.values.end(), values_.begin());
  else
    std::fill(values_.begin(), values_.end(), 0);
  const auto is_missing = [&](int i) { return sites[i].q != (builds_on ? kept_.sites[i].q : 0); };
  const bool are_all_missing =
      !builds_on &&
      std::none_of(sites.begin(), sites.end(), [](const Site &site) { return site.q == 0; });
  if (fits())
    add_density(are_all_missing ? placements_ : placements_if(is_missing), sites, precision);
  if (keeps && fits()) {
    kept_.sites.assign(sites.begin(), sites.end());
    kept_.precision = precision;
    kept_.values.assign(values_.begin(), values_.end());
  }
  ghosts_->add_ghosts_to_owners(values_.data());
}

void LocalMesh::gather(Span<Field> fields, Precision precision, const std::vector<bool> *only_at)
{
  ghosts_->copy_owners_to_ghosts(values_.data());
  if (!fits()) return;
  MeshValues mesh = values_.data();
  if (is_rounded(precision)) {
    mesh = rounded_values_.data();
    for_each_plane_in_use([&](auto start, auto length) {
      std::copy_n(&values_[start], length, mesh.singles + start);
    });
  }
  const auto is_marked = [&](int i) { return (*only_at)[i]; };
  sog2d::gather(stencil_, only_at ? placements_if(is_marked) : placements_, mesh, fields);
}

std::size_t LocalMesh::bytes() const
{
  return bytes_of(values_, rounded_values_, placements_, some_placements_, kept_.sites,
                  kept_.values) +
         order_.bytes() + (ghosts_ ? ghosts_->bytes() : 0);
}

}  // namespace sog2d
