#include "control/probes.h"

#include <algorithm>
#include <cmath>

#include "support/communicator.h"

namespace sog2d {
namespace {

/// A number in [0, 1) that looks random (the SplitMix64 mixer).
double lottery_ticket(std::uint64_t id)
{
  std::uint64_t bits = (id + 1) * 0x9E3779B97F4A7C15U;
  bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
  return static_cast<double>((bits ^ (bits >> 31U)) >> 11U) * 0x1p-53;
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
    constexpr double MOST_PATCHES = 64;
    const std::array<double, 2> reach{range * cell.edges()[1] / cell.area(), range / cell.ly};
    for (int axis = 0; axis < 2; ++axis)
      counts_[axis] = static_cast<int>(std::clamp(2 / reach[axis], 1.0, MOST_PATCHES));
    patches_.resize(std::size_t{1} * counts_[0] * counts_[1]);
    for (std::size_t p = 0; p < probes.size(); ++p) {
      const auto centre = fractions(probes[p].x, probes[p].y);
      const auto patch_at = [&](int axis, double side) {
        return static_cast<int>(std::floor((centre[axis] + side * reach[axis]) * counts_[axis]));
      };
      for (int j = patch_at(1, -1); j <= patch_at(1, 1); ++j)
        for (int i = patch_at(0, -1); i <= patch_at(0, 1); ++i) {
          Vec3 position{probes[p].x, probes[p].y, probes[p].z};
          patches_[fold(i, j, position)].push_back({position, p});
        }
    }
  }

  /// Moves `position` into the cell, and gives the images near it.
  const std::vector<Image> &near(Vec3 &position) const
  {
    const auto at = fractions(position[0], position[1]);
    return patches_[fold(static_cast<int>(std::floor(at[0] * counts_[0])),
                         static_cast<int>(std::floor(at[1] * counts_[1])), position)];
  }

 private:
  [[nodiscard]] std::array<double, 2> fractions(double x, double y) const
  {
    return {(x - y / cell_.ly * cell_.xy) / cell_.lx, y / cell_.ly};
  }

  /// Shifts patch (i, j), and `position` with it, by whole cells to the cell itself.
  std::size_t fold(int i, int j, Vec3 &position) const
  {
    const auto cells = [](int patch, int count) {
      return (patch - (patch < 0 ? count - 1 : 0)) / count;
    };
    const int a = cells(i, counts_[0]);
    const int b = cells(j, counts_[1]);
    position[0] -= a * cell_.lx + b * cell_.xy;
    position[1] -= b * cell_.ly;
    return (j - b * counts_[1]) * counts_[0] + (i - a * counts_[0]);
  }

  Cell cell_;
  std::array<int, 2> counts_{};
  std::vector<std::vector<Image>> patches_;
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
    if (lottery_ticket(charges.ids[i]) < chance)
      mine.push_back({site.x, site.y, site.z, site.q, 1 / chance, charges.ids[i], rank,
                      static_cast<int>(i), charges.site_mixing->kind_of(i)});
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
  const ProbeMap map(charges.cell, probes, range);
  const double nearest_image2 = square(std::min(charges.cell.lx, charges.cell.ly));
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
