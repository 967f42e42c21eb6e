#include "near/halo.h"

#include <cmath>
#include <utility>

#include "support/communicator.h"

namespace sog2d {
namespace {

/// Calls visit(n) for each whole number of periods n that brings `moving` to overlap `target`.
template <typename Visit>
void for_each_overlap(const Interval &moving, const Interval &target, double period,
                      const Visit &visit)
{
  const long last = std::lround(std::floor((target.high - moving.low) / period));
  for (long n = std::lround(std::ceil((target.low - moving.high) / period)); n <= last; ++n)
    visit(static_cast<double>(n));
}

void add_images_in(const Bounds &target, const Cell &cell, Span<const Site> sites,
                   const Bounds &bounds, std::vector<Site> &images)
{
  for_each_overlap(bounds[1], target[1], cell.ly, [&](double row) {
    for_each_overlap(bounds[0].shifted_by(row * cell.xy), target[0], cell.lx, [&](double column) {
      for (Site site : sites) {
        site.x += column * cell.lx + row * cell.xy;
        site.y += row * cell.ly;
        if (target[0].contains(site.x) && target[1].contains(site.y) && target[2].contains(site.z))
          images.push_back(site);
      }
    });
  });
}

}  // namespace

Bounds bounds_of(Span<const Site> sites)
{
  Bounds bounds{Interval::nothing(), Interval::nothing(), Interval::nothing()};
  for (const Site &site : sites)
    bounds = {bounds[0].joined({site.x, site.x}), bounds[1].joined({site.y, site.y}),
              bounds[2].joined({site.z, site.z})};
  return bounds;
}

std::vector<Site> sites_around(const Cell &cell, Span<const Site> sites, double reach,
                               const Communicator &comm)
{
  const Bounds mine = bounds_of(sites);
  std::vector<Site> images;
  Communicator::Counts counts;
  for (Bounds target : gather_from_ranks(comm, std::vector{mine})) {
    const std::size_t before = images.size();
    if (!sites.empty() && target[0].length() >= 0) {
      for (Interval &side : target) side = {side.low - reach, side.high + reach};
      add_images_in(target, cell, sites, mine, images);
    }
    counts.push_back(images.size() - before);
  }
  return deal_to_ranks(comm, std::move(images), counts);
}

}  // namespace sog2d
