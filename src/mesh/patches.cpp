#include "mesh/patches.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <iterator>

namespace sog2d {
namespace {

constexpr std::size_t SITES_WORTH_A_THREAD = 32;

/// How many threads to have along each axis, so that their patches overlap least. The windows start
/// at the points of `firsts`, and reach so many `further`.
Index3 cuts_for(int threads, const Brick &firsts, const Index3 &further)
{
  const auto volume_with = [&](const Index3 &cuts) {
    double volume = 1 + 0.1 * cuts[0] + 0.01 * cuts[1];  // short rows are slow
    for (int a = 0; a < 3; ++a) {
      const int each = (firsts.extent(a) + cuts[a] - 1) / cuts[a];
      // Threads past one for each point have nothing to do.
      volume *= (each + further[a]) * std::max(1.0, 1.0 * cuts[a] / firsts.extent(a)) *
                (cuts[a] > 1 ? 1 + 0.5 / each : 1);
    }
    return volume;
  };
  Index3 best{1, 1, threads};
  for (int x = 1; x <= threads; ++x)
    for (int y = 1; x * y <= threads && threads % x == 0; ++y)
      if (const Index3 cuts{x, y, threads / (x * y)};
          threads % (x * y) == 0 && volume_with(cuts) < volume_with(best))
        best = cuts;
  return best;
}

/// For each point along an axis, which of so many parts with equal counts it belongs to.
std::vector<int> parts_along(int axis, int parts, const Brick &firsts,
                             Span<const Placement> placements)
{
  if (parts == 1) return std::vector<int>(firsts.extent(axis));
  std::vector<int> of_points =
      count_in_shares<int>(placements.size(), firsts.extent(axis), [&](Range share, int *counts) {
        for (const Placement &placement : placements.at(share))
          ++counts[placement.first[axis] - firsts.lo[axis]];
      });
  std::size_t before = 0;
  for (int &entry : of_points) {
    const std::size_t count = entry;
    entry = std::min(static_cast<int>((before + count / 2) * parts / placements.size()), parts - 1);
    before += count;
  }
  return of_points;
}

}  // namespace

Patches::Patches(const MeshShape &shape, const Window &window) : shape_(shape)
{
  stencil_.window = &window;
  stencil_.chebyshev_orders = shape.has_layers ? shape.size[2] : 0;
}

Brick Patches::place(const Locator &locator, Span<const Site> sites)
{
  for (int axis = 0; axis < 3; ++axis)
    for (int c = 0; c < 3; ++c)
      stencil_.t_per_length[axis][c] = 2 * locator.cells_per_length(axis)[c];
  if (placements_.size() != sites.size())
    generate_in_shares(placements_, sites.size(), [](std::size_t i) {
      return Placement{{}, {}, static_cast<int>(i)};
    });
  const Brick touched = join_shares(
      sites.size(),
      [&](Range share) { return locator.place(sites, Span<Placement>(placements_).at(share)); },
      [](Brick &some, const Brick &more) { some = some.joined(more); });

  const int threads = threads_for(sites.size(), SITES_WORTH_A_THREAD);
  const std::vector<Brick> bricks = threads > 1 ? deal(threads, touched) : std::vector{touched};
  patches_.resize(threads);
  on_threads(threads, [&](Thread thread) {
    Patch &patch = patches_[thread.number];
    if (threads > 1) dealer_.take(thread, patch.dealt);
    std::vector<Placement> &own = threads > 1 ? patch.dealt : placements_;
    patch.brick = own.empty() ? Brick() : bricks[thread.number];
    patch.order.restore(patch.brick, own);
    patch.placements = own;
    patch.stencil = stencil_;
    patch.stencil.origin = patch.brick.lo;
    patch.stencil.row_stride = patch.brick.extent(0);
    patch.stencil.plane_stride = static_cast<std::ptrdiff_t>(patch.brick.plane_size());
  });
  return touched;
}

/// Returns the brick of each thread. They depend on nothing but where the sites are now.
std::vector<Brick> Patches::deal(int threads, const Brick &touched)
{
  const int width = stencil_.window->width();
  const Index3 further{width - 1, width - 1, (shape_.has_layers ? shape_.size[2] : width) - 1};
  Brick firsts = touched;
  for (int a = 0; a < 3; ++a) firsts.hi[a] -= further[a];
  const Index3 cuts = cuts_for(threads, firsts, further);
  std::array<std::vector<int>, 3> parts;
  for (int a = 0; a < 3; ++a) parts[a] = parts_along(a, cuts[a], firsts, placements_);

  const Brick grid{{}, cuts};
  dealer_.deal(
      threads, placements_.size(), [&](std::size_t n) { return placements_[n]; },
      [&](const Placement &placement) {
        const auto part = [&](int a) { return parts[a][placement.first[a] - firsts.lo[a]]; };
        return grid.offset_of({part(0), part(1), part(2)});
      });

  std::vector<Brick> bricks(threads);
  for (int n = 0; n < threads; ++n)
    for (int a = 0, rest = n; a < 3; rest /= cuts[a++]) {
      const auto [first, last] = std::equal_range(parts[a].begin(), parts[a].end(), rest % cuts[a]);
      bricks[n].lo[a] = firsts.lo[a] + static_cast<int>(first - parts[a].begin());
      bricks[n].hi[a] = bricks[n].lo[a] + static_cast<int>(last - first) + further[a];
    }
  return bricks;
}

template <typename Test>
Span<const Placement> Patches::Patch::placements_if(const Test &test_of_site)
{
  some.clear();
  std::copy_if(placements.begin(), placements.end(), std::back_inserter(some),
               [&](const Placement &placement) { return test_of_site(placement.site); });
  return some;
}

/// Whether they are the kept sites, but for some that had no charge.
bool Patches::can_build_on_kept(Span<const Site> sites, Precision precision) const
{
  const auto is_laid_out_alike = [&](const Piece &kept, const Patch &patch) {
    return kept.brick == patch.brick;
  };
  const auto differ = [&](Range share) {
    const Span<const Site> some = sites.at(share);
    return !std::equal(some.begin(), some.end(), &kept_sites_[share.first],
                       [](const Site &a, const Site &b) {
                         return a.x == b.x && a.y == b.y && a.z == b.z && (a.q == b.q || b.q == 0);
                       });
  };
  return !sites.empty() && sites.size() == kept_sites_.size() && precision == kept_precision_ &&
         std::equal(kept_pieces_.begin(), kept_pieces_.end(), patches_.begin(), patches_.end(),
                    is_laid_out_alike) &&
         !in_any_share(sites.size(), differ);
}

template <typename Real>
Real *Patches::spread(Patch &patch, AlignedVector<Real> &values, Span<const Site> sites,
                      const PlaneSet &in_use, bool builds_on_kept, bool is_kept) const
{
  const Brick &brick = patch.brick;
  const std::size_t length = brick.volume() + Stencil::OVERHANG;
  if (values.size() < length) values = AlignedVector<Real>(), values.resize(length + length / 16);
  if (builds_on_kept) {
    std::memcpy(values.data(), patch.kept.data(), patch.kept.size());
    const auto is_missing = [&](int i) { return sites[i].q != kept_sites_[i].q; };
    sog2d::spread(patch.stencil, patch.placements_if(is_missing), sites, values.data());
  } else {
    const Index3 periods{0, 0, shape_.periods()[2]};
    in_use.for_each_part(brick.along(2, 0, shape_.size[2]), [&](const Brick &planes) {
      for_each_overlap(brick, planes, periods, [&](const Brick &part, const Index3 & /*shift*/) {
        std::fill_n(&values[brick.offset_of(part.lo)], part.volume() + Stencil::OVERHANG, 0);
      });
    });
    sog2d::spread(patch.stencil, patch.placements, sites, values.data());
  }
  if (is_kept) {
    const auto *bytes = reinterpret_cast<const std::byte *>(values.data());
    patch.kept.assign(bytes, bytes + length * sizeof(Real));
  }
  return values.data();
}

Span<const Piece> Patches::spread(Span<const Site> sites, const PlaneSet &in_use,
                                  Precision precision, bool is_kept)
{
  const bool builds_on_kept = can_build_on_kept(sites, precision);
  pieces_.assign(patches_.size(), {{}, {nullptr, precision}});
  on_threads(patches_.size(), [&](Thread thread) {
    Patch &patch = patches_[thread.number];
    const auto spread_to = [&](auto &values) -> MeshValues {
      return spread(patch, values, sites, in_use, builds_on_kept, is_kept);
    };
    pieces_[thread.number] = {patch.brick, precision == Precision::SINGLE
                                               ? spread_to(patch.singles)
                                               : spread_to(patch.doubles)};
  });
  if (is_kept)
    copy_in_shares(sites, kept_sites_), kept_pieces_ = pieces_, kept_precision_ = precision;
  return pieces_;
}

void Patches::gather(Span<Field> fields, const Marks *only_at)
{
  on_threads(patches_.size(), [&](Thread thread) {
    Patch &patch = patches_[thread.number];
    const auto is_marked = [&](int i) { return (*only_at)[i] != 0; };
    sog2d::gather(patch.stencil, only_at ? patch.placements_if(is_marked) : patch.placements,
                  pieces_[thread.number].values, fields);
  });
}

}  // namespace sog2d
