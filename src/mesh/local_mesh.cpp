#include "mesh/local_mesh.h"

#include <algorithm>
#include <climits>
#include <cmath>
#include <cstdint>
#include <iterator>

#include "mesh/locator.h"
#include "support/communicator.h"
#include "support/refusal.h"

namespace sog2d {
namespace {

// Trial moves and balancing miss again and again, and a reduction is cheaper than a void pass.
constexpr int CAREFUL_PASSES = 8;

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
  stencil_.chebyshev_orders = shape.has_layers ? shape.size[2] : 0;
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
    if (shape_.spacing[axis] == 0 || fraction <= 0 || fraction >= 1)
      return static_cast<int>(std::lround(fraction * size));
    const double past_middle = decomposition_.position_at(axis, fraction) - frame.middle[axis];
    return static_cast<int>(
        std::clamp(size / 2.0 + past_middle / shape_.spacing[axis], 0.0, 1.0 * size));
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
  const Locator locator(shape_, frame, owned_in(decomposition_.subdomain(), frame),
                        stencil_.window->width());
  for (int axis = 0; axis < 3; ++axis)
    for (int c = 0; c < 3; ++c)
      stencil_.t_per_length[axis][c] = 2 * locator.cells_per_length(axis)[c];

  if (placements_.size() != sites.size()) {
    placements_.resize(sites.size());
    for (std::size_t i = 0; i < sites.size(); ++i) placements_[i].site = static_cast<int>(i);
  }
  return locator.place(sites, placements_);
}

// Ghosts are passed on from rank to rank, so every rank keeps the same depth of them.
void LocalMesh::divide(const MeshFrame &frame, const Brick &touched)
{
  owned_ = owned_in(subdomain_, frame);
  const int width = stencil_.window->width();
  std::array<double, 6> depths{};
  for (int axis = 0; axis < 3; ++axis) {
    const bool is_cut = owned_.extent(axis) < shape_.size[axis];
    const Vec3 &gradient = stencil_.t_per_length[axis];
    const double cells_per_length = std::sqrt(dot(gradient, gradient)) / 2;
    const double drift = is_cut ? std::ceil(decomposition_.leeway() * cells_per_length + 1) : 0;
    // A window starts at its site along a periodic axis, and is centred on it along an open one.
    const bool is_open = frame.cell.is_open(axis), spans_all = axis == 2 && shape_.has_layers;
    depths[axis] = spans_all ? shape_.size[2] : drift + (is_open ? width / 2 : 0);
    depths[axis + 3] = spans_all ? shape_.size[2] : drift + width - (is_open ? width / 2 : 1);
    if (placements_.empty()) continue;
    depths[axis] = std::max(depths[axis], 1.0 * owned_.lo[axis] - touched.lo[axis]);
    depths[axis + 3] = std::max(depths[axis + 3], 1.0 * touched.hi[axis] - owned_.hi[axis]);
  }
  depths = max_over_ranks(decomposition_.comm(), depths);
  for (int axis = 0; axis < 3; ++axis) {
    stored_.lo[axis] = owned_.lo[axis] - static_cast<int>(depths[axis]);
    stored_.hi[axis] = owned_.hi[axis] + static_cast<int>(depths[axis + 3]);
  }
  for (int axis = frame.cell.periods(); axis < 3; ++axis) {
    stored_.lo[axis] = std::max(stored_.lo[axis], 0);
    stored_.hi[axis] = std::min(stored_.hi[axis], shape_.size[axis]);
  }
  decomposition_.widen(shape_.size, owned_, stored_);

  if (on_any_rank(decomposition_.comm(),
                  static_cast<double>(stored_.volume()) > 2 * MOST_POINTS_PER_RANK))
    throw Refusal(text(
        "one rank would hold too much of the mesh of ", shape_.size[0], " x ", shape_.size[1],
        " x ", shape_.size[2],
        " points; give the ranks equal parts of the charges' extent, with processors or balance"));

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
  const bool may_have_gaps = !shape_.has_layers && (shape_.size[2] > TALL || has_few_sites);
  fit_.assign(FIRST_PLANE + (may_have_gaps ? shape_.size[2] : 0), 0);
  fit_[OUTGROWN] = is_outgrown ? 1 : 0;
  if (!may_have_gaps) return;
  for (const Placement &placement : placements_)
    fit_[FIRST_PLANE + plane_of(placement.first[2])] = 1;
  for (int z = 0; z < shape_.size[2]; ++z)
    for (int n = 0; n < stencil_.window->width() && fit_[FIRST_PLANE + z] > 0; ++n)
      if (!planes_in_use_[plane_of(z + n)]) fit_[OFF_PLANES] = 1;
}

void LocalMesh::find_planes_in_use()
{
  const int planes = shape_.size[2];
  const bool has_gaps = fit_.size() > FIRST_PLANE, is_periodic = shape_.spacing[2] == 0;
  const int margin = decomposition_.comm().size() > 1 ? 1 : 0;  // for the next pass
  planes_in_use_.assign(planes, has_gaps ? 0 : 1);
  for (int z = 0; z < planes && has_gaps; ++z)
    for (int n = -margin; n < stencil_.window->width() + margin && fit_[FIRST_PLANE + z] > 0; ++n)
      if (is_periodic || (z + n >= 0 && z + n < planes)) planes_in_use_[plane_of(z + n)] = 1;
}

/// Calls use(start, length) for those that are stored.
template <typename Use>
void LocalMesh::for_each_plane_in_use(const Use &use) const
{
  for (int z = stored_.lo[2]; z < stored_.hi[2]; ++z)
    if (planes_in_use_[plane_of(z)])
      use((z - stored_.lo[2]) * stencil_.plane_stride, stencil_.plane_stride);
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

/// Sets the values to the density of some sites, plus the kept one if it `builds_on` that.
void LocalMesh::find_density(Span<const Placement> placements, Span<const Site> sites,
                             Precision precision, bool builds_on)
{
  const bool has_gaps = fit_.size() > FIRST_PLANE;
  if (builds_on)
    std::copy(kept_.values.begin(), kept_.values.end(), values_.begin());
  else if (!is_rounded(precision) || has_gaps || !fits())
    std::fill(values_.begin(), values_.end(), 0);
  if (!fits()) return;
  if (is_rounded(precision)) rounded_values_.resize(values_.size());
  // A few more sites are not worth a copy of the mesh.
  if (!is_rounded(precision) || builds_on)
    return sog2d::spread(stencil_, placements, sites, values_.data());
  float *rounded = rounded_values_.data();
  for_each_plane_in_use([&](auto start, auto length) { std::fill_n(rounded + start, length, 0); });
  sog2d::spread(stencil_, placements, sites, rounded);
  for_each_plane_in_use(
      [&](auto start, auto length) { std::copy_n(rounded + start, length, &values_[start]); });
}

void LocalMesh::spread(Span<const Site> sites, Precision precision, bool keeps)
{
  const bool builds_on = kept_.is_part_of(sites, precision);
  const auto is_missing = [&](int i) { return sites[i].q != kept_.sites[i].q; };
  find_density(builds_on ? placements_if(is_missing) : placements_, sites, precision, builds_on);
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
