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
  if (period == 0) return visit(0.0);
  const long last = std::lround(std::floor((target.high - moving.low) / period));
  for (long n = std::lround(std::ceil((target.low - moving.high) / period)); n <= last; ++n)
    visit(static_cast<double>(n));
}

void add_images_in(const Region &target, const Cell &cell, Span<const Site> sites,
                   const Region &bounds, std::vector<Site> &images)
{
  for_each_overlap(bounds[2], target[2], cell.lz, [&](double layer) {
    for_each_overlap(bounds[1].shifted_by(layer * cell.yz), target[1], cell.ly, [&](double row) {
      const Interval along_x = bounds[0].shifted_by(row * cell.xy + layer * cell.xz);
      for_each_overlap(along_x, target[0], cell.lx, [&](double column) {
        const Vec3 shift = cell.translation({column, row, layer});
        for (Site site : sites) {
          site.x += shift[0], site.y += shift[1], site.z += shift[2];
          if (target.contains(Region::at(site.position()))) images.push_back(site);
        }
      });
    });
  });
}

}  // namespace

Region bounds_of(Span<const Site> sites)
{
  Region bounds = Region::nothing();
  for (const Site &site : sites) bounds = bounds.joined(Region::at(site.position()));
  return bounds;
}

std::vector<Site> sites_around(const Cell &cell, Span<const Site> sites, double reach,
                               const Communicator &comm)
{
  const Region mine = bounds_of(sites);
  std::vector<Site> images;
  Communicator::Counts counts;
  for (Region target : gather_from_ranks(comm, std::vector{mine})) {
    const std::size_t before = images.size();
    if (!sites.empty() && target[0].length() >= 0) {
      for (Interval &side : target.sides) side = {side.low - reach, side.high + reach};
      add_images_in(target, cell, sites, mine, images);
    }
    counts.push_back(images.size() - before);
  }
  return deal_to_ranks(comm, std::move(images), counts);
}

}  // namespace sog2d
