#include "mesh/local_mesh.h"

#include <algorithm>
#include <cmath>

#include "support/refusal.h"

namespace sog2d {
namespace {

// Trial moves and balancing miss again and again, and a reduction is cheaper than a void pass.
constexpr int CAREFUL_PASSES = 8;

}  // namespace

LocalMesh::LocalMesh(const Decomposition &decomposition, const MeshShape &shape,
                     const Window &window, const Brick &rows)
    : decomposition_(decomposition),
      shape_(shape),
      width_(window.width()),
      rows_(rows),
      planes_in_use_(shape.size[2]),
      patches_(shape, window)
{
}

void LocalMesh::place(const MeshFrame &frame, Span<const Site> sites)
{
  const Communicator comm = decomposition_.comm();
  const Subdomain subdomain = decomposition_.subdomain();
  const Locator locator(shape_, frame, subdomain, width_);
  touched_ = patches_.place(locator, sites);
  const bool is_first = !exchange_;
  report_fit(comm.size() > 1 &&
             (is_first || subdomain != subdomain_ || !reach_.contains(touched_)));
  if (frame != frame_ || !fits()) patches_.forget_kept();
  frame_ = frame;
  if (!is_first && careful_passes_ == 0) return;

  comm.sum(fit_);
  careful_passes_ = !is_first && !fits() ? CAREFUL_PASSES : std::max(careful_passes_ - 1, 0);
  if (fit_[OUTGROWN] > 0)
    subdomain_ = subdomain, find_partners(usual_reach(frame, locator).joined(touched_));
  fit_[OUTGROWN] = fit_[OFF_PLANES] = 0;
  find_planes_in_use();
}

bool LocalMesh::settle_fit()
{
  find_planes_in_use();
  if (!fits() && exchange_) careful_passes_ = CAREFUL_PASSES;
  return fits();
}

// The anchor shifts a periodic mesh by up to half a cell either way, and an open one without bound.
Brick LocalMesh::usual_reach(const MeshFrame &frame, const Locator &locator) const
{
  Brick reach;
  for (int axis = 0; axis < 3; ++axis) {
    const int size = shape_.size[axis];
    const Vec3 gradient = locator.cells_per_length(axis);
    const double drift = decomposition_.leeway() * std::sqrt(dot(gradient, gradient));
    const auto first_point = [&](double fraction, int side) {
      if (!frame.cell.is_open(axis)) return fraction * size + side * (drift + 0.5);
      if (fraction <= 0 || fraction >= 1 || shape_.spacing[axis] == 0) return side * 1.0 * size;
      const double past_middle = decomposition_.position_at(axis, fraction) - frame.middle[axis];
      return (past_middle + shape_.covered[axis] / 2) / shape_.spacing[axis] + side * (drift + 1);
    };
    const Interval firsts = locator.first_points(axis);
    const auto within_mesh = [&](double point) {
      return static_cast<int>(std::floor(std::clamp(point, firsts.low, firsts.high)));
    };
    reach.lo[axis] = within_mesh(first_point(subdomain_.lo[axis], -1));
    reach.hi[axis] = within_mesh(first_point(subdomain_.hi[axis], 1)) + locator.touched_along(axis);
  }
  return reach;
}

void LocalMesh::find_partners(const Brick &reach)
{
  if (on_any_rank(decomposition_.comm(),
                  static_cast<double>(reach.volume()) > 2 * MOST_POINTS_PER_RANK))
    throw Refusal(text(
        "one rank would hold too much of the mesh of ", shape_.size[0], " x ", shape_.size[1],
        " x ", shape_.size[2],
        " points; give the ranks equal parts of the charges' extent, with processors or balance"));
  reach_ = reach;
  patches_.forget_kept();
  // A row travels whole, and is wrapped where it arrives.
  constexpr int FAR = 1 << 29;
  const Index3 periods = shape_.periods();
  exchange_.emplace(decomposition_, reach, rows_.empty() ? rows_ : rows_.along(0, -FAR, FAR),
                    Index3{0, periods[1], periods[2]});
}

// Only a tall mesh, such as that of a film under its vapour, or one with a handful of sites is
// likely to have empty planes.
void LocalMesh::report_fit(bool is_outgrown)
{
  constexpr int TALL = 48;
  const Span<const Placement> placements = patches_.placements();
  const bool has_few_sites = decomposition_.comm().size() == 1 && placements.size() < TALL;
  const bool may_have_gaps = !shape_.has_layers && (shape_.size[2] > TALL || has_few_sites);
  fit_.assign(FIRST_PLANE, 0);
  fit_[OUTGROWN] = is_outgrown ? 1 : 0;
  if (!may_have_gaps) return;
  const std::vector<double> starts =
      count_in_shares<double>(placements.size(), shape_.size[2], [&](Range share, double *marks) {
        for (const Placement &placement : placements.at(share))
          marks[plane_of(placement.first[2])] = 1;
      });
  fit_.insert(fit_.end(), starts.begin(), starts.end());
  for (int z = 0; z < shape_.size[2] && exchange_; ++z)
    for (int n = 0; n < width_ && starts[z] > 0; ++n)
      if (!planes_in_use_.has(plane_of(z + n))) fit_[OFF_PLANES] = 1;
}

void LocalMesh::find_planes_in_use()
{
  const int planes = shape_.size[2];
  const bool has_gaps = fit_.size() > FIRST_PLANE, is_periodic = shape_.periods()[2] > 0;
  const int margin = exchange_ ? 1 : 0;  // for the next pass
  planes_in_use_.clear();
  for (int z = 0; z < planes; ++z) {
    bool is_in_use = !has_gaps;
    for (int start = z + margin; start > z - width_ - margin && !is_in_use; --start)
      is_in_use = (is_periodic || (start >= 0 && start < planes)) &&
                  fit_[FIRST_PLANE + plane_of(start)] > 0;
    if (is_in_use) planes_in_use_.add(z);
  }
}

Span<const Piece> LocalMesh::spread(Span<const Site> sites, Precision precision, bool is_kept)
{
  // With few sites, single precision would save no time to pay for its rounding.
  constexpr std::size_t POINTS_A_SITE_PAYS_FOR = 40;
  const bool is_sparse = sites.size() * POINTS_A_SITE_PAYS_FOR < touched_.volume();
  pieces_ = {};
  if (fits())
    pieces_ =
        patches_.spread(sites, planes_in_use_, is_sparse ? Precision::DOUBLE : precision, is_kept);
  if (!exchange_) return pieces_;
  return exchange_->send(pieces_, fits() ? touched_ : Brick(), planes_in_use_, precision);
}

void LocalMesh::gather(Span<Field> fields, const Marks *only_at)
{
  if (exchange_) exchange_->send_back(pieces_);
  if (fits()) patches_.gather(fields, only_at);
}

}  // namespace sog2d
