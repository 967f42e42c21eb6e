#include "control/probes.h"

#include <algorithm>
#include <cmath>

#include "mesh/brick.h"
#include "support/communicator.h"

namespace sog2d {
namespace {

/// The SplitMix64 mixer.
std::uint64_t mixed(std::uint64_t number)
{
  std::uint64_t bits = (number + 1) * 0x9E3779B97F4A7C15U;
  bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
  return bits ^ (bits >> 31U);
}

/// A number in [0, 1) that looks random.
double lottery_ticket(std::uint64_t id)
{
  return static_cast<double>(mixed(id) >> 11U) * 0x1p-53;
}

std::uint64_t lottery_id(const Charges &charges, std::size_t site)
{
  if (charges.lottery_grain == 0) return charges.ids[site];
  std::uint64_t id = 0;
  for (const double x : charges.sites[site].position())
    id = mixed(id + static_cast<std::uint64_t>(std::llround(x / charges.lottery_grain)));
  return id;
}

/// The images of the probes that come near each patch of the cell.
class ProbeMap {
 public:
  struct Image {
    Vec3 position;
    std::size_t probe;
  };

  ProbeMap(const Cell &cell, const std::vector<Probe> &probes, double range) : cell_(cell)
  {
    constexpr Vec3 MOST_PATCHES{64, 64, 8};
    for (const Probe &probe : probes)
      extent_ = extent_.joined(Region::at({probe.x, probe.y, probe.z}));
    Vec3 reach = cell.fractions_per_length();
    for (int axis = 0; axis < 3; ++axis) {
      extent_[axis] = {extent_[axis].low - range, extent_[axis].high + range};
      reach[axis] = cell.is_open(axis) ? range / extent_[axis].length() : range * reach[axis];
      patches_.hi[axis] = static_cast<int>(std::clamp(2 / reach[axis], 1.0, MOST_PATCHES[axis]));
    }
    images_.resize(patches_.volume());
    for (std::size_t p = 0; p < probes.size(); ++p) {
      const Vec3 place{probes[p].x, probes[p].y, probes[p].z}, centre = fractions(place);
      const Index3 first = patch_at(minus(centre, reach));
      const Index3 last =
          patch_at({centre[0] + reach[0], centre[1] + reach[1], centre[2] + reach[2]});
      for (int m = first[2]; m <= last[2]; ++m)
        for (int j = first[1]; j <= last[1]; ++j)
          for (int i = first[0]; i <= last[0]; ++i) {
            Vec3 position = place;
            const std::size_t patch = fold({i, j, m}, position);
            images_[patch].push_back({position, p});
          }
    }
  }

  /// Moves `position` into the cell, and gives the images near it.
  const std::vector<Image> &near(Vec3 &position) const
  {
    return images_[fold(patch_at(fractions(position)), position)];
  }

 private:
  /// Along an open axis, of what the probes reach.
  [[nodiscard]] Vec3 fractions(const Vec3 &position) const
  {
    Vec3 all = cell_.fractions(position);
    for (int axis = cell_.periods(); axis < 3; ++axis)
      all[axis] = (position[axis] - extent_[axis].low) / extent_[axis].length();
    return all;
  }

  [[nodiscard]] Index3 patch_at(const Vec3 &fractions) const
  {
    Index3 patch{};
    for (int axis = 0; axis < 3; ++axis) {
      const double count = patches_.hi[axis], place = std::floor(fractions[axis] * count);
      patch[axis] =
          static_cast<int>(cell_.is_open(axis) ? std::clamp(place, 0.0, count - 1) : place);
    }
    return patch;
  }

  /// Shifts a patch, and `position` with it, by whole cells to the cell itself.
  std::size_t fold(Index3 patch, Vec3 &position) const
  {
    Vec3 periods{};
    for (int axis = 0; axis < 3; ++axis) {
      const int count = patches_.hi[axis];
      const int cells = (patch[axis] - (patch[axis] < 0 ? count - 1 : 0)) / count;
      periods[axis] = cells, patch[axis] -= cells * count;
    }
    position = minus(position, cell_.translation(periods));
    return patches_.offset_of(patch);
  }

  Cell cell_;
  Region extent_ = Region::nothing();
  Brick patches_;
  std::vector<std::vector<Image>> images_;
};

}  // namespace

std::vector<Probe> draw_probes(const Charges &charges, const Census &census, double least_charge,
                               double wanted, const Communicator &comm)
{
  const int rank = comm.rank();
  std::vector<Probe> mine;
  for (std::size_t i = 0; i < charges.sites.size(); ++i) {
    const Site &site = charges.sites[i];
    const double q2 = std::max(square(site.q), square(least_charge));
    const double share = (1 / census.count + (census.q2 > 0 ? q2 / census.q2 : 0)) / 2;
    const double chance = census.count <= wanted ? 1 : std::min(1.0, wanted * share);
    const std::uint64_t id = lottery_id(charges, i);
    if (lottery_ticket(id) < chance)
      mine.push_back({site.x, site.y, site.z, site.q, 1 / chance, id, rank, static_cast<int>(i),
                      charges.site_mixing->kind_of(i)});
  }
  std::vector<Probe> all = gather_from_ranks(comm, mine);
  std::stable_sort(all.begin(), all.end(),
                   [](const Probe &a, const Probe &b) { return a.id < b.id; });
  return all;
}

void for_each_neighbor(const Charges &charges, const std::vector<Probe> &probes, double range,
                       const Communicator &comm, const NeighborVisitor &visit)
{
  const int rank = comm.rank();
  if (probes.empty()) return;
  const ProbeMap map(charges.cell, probes, range);
  const double nearest_image2 = square(charges.cell.narrowest());
  for (std::size_t i = 0; i < charges.sites.size(); ++i) {
    Vec3 here{charges.sites[i].x, charges.sites[i].y, charges.sites[i].z};
    for (const ProbeMap::Image &image : map.near(here)) {
      const Vec3 offset{image.position[0] - here[0], image.position[1] - here[1],
                        image.position[2] - here[2]};
      const double r2 = square(offset[0]) + square(offset[1]) + square(offset[2]);
      if (r2 >= range * range) continue;
      const Probe &probe = probes[image.probe];
      const bool is_probe = probe.rank == rank && probe.index == static_cast<int>(i);
      if (!is_probe || r2 > nearest_image2 / 4) visit(image.probe, i, offset);
    }
  }
}

}  // namespace sog2d
