#pragma once

// Problems for the interface on arrays, and their direct sums.

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <vector>

#include "core/slabs.h"
#include "reference/direct_ewald.h"
#include "reference/direct_images.h"
#include "reference/exact_sum.h"
#include "sog2d.h"

namespace sog2d::test {

constexpr double METAL = std::numeric_limits<double>::infinity();

struct Answer {
  sog2d_result totals{};
  std::vector<Vec3> forces, fields;
  std::vector<double> potentials, target_potentials;
};

/// An upright problem that owns its arrays.
struct Arrays {
  Cell cell;
  std::vector<Site> sites;
  double accuracy = 1e-6;
  std::vector<Vec3> targets{};
  std::vector<std::array<std::int64_t, 2>> excluded{};
  sog2d_wall lower{}, upper{};
  double voltage = 0;

  /// Calls solve(problem, result).
  template <typename Solve>
  Answer answer(const Solve &solve) const
  {
    std::vector<double> x, q;
    for (const Site &site : sites) x.insert(x.end(), {site.x, site.y, site.z}), q.push_back(site.q);
    const auto count = [](const auto &values) { return static_cast<std::int64_t>(values.size()); };
    const auto flat = [](auto &rows) { return rows.empty() ? nullptr : rows[0].data(); };
    const sog2d_problem problem{
        count(q),
        x.data(),
        q.data(),
        {{cell.lx, 0, 0}, {cell.xy, cell.ly, 0}, {cell.xz, cell.yz, cell.is_open(2) ? 1 : cell.lz}},
        {cell.lx > 0, cell.ly > 0, cell.lz > 0},
        accuracy,
        count(targets),
        flat(targets),
        count(excluded),
        flat(excluded),
        lower,
        upper,
        voltage};
    Answer found{{},
                 std::vector<Vec3>(q.size()),
                 std::vector<Vec3>(targets.size()),
                 q,
                 std::vector<double>(targets.size())};
    found.totals.forces = flat(found.forces), found.totals.potentials = found.potentials.data();
    found.totals.target_fields = flat(found.fields),
    found.totals.target_potentials = found.target_potentials.data();
    solve(problem, found.totals);
    return found;
  }

  [[nodiscard]] Walls walls() const
  {
    const auto reflection = [](double e) { return e == METAL ? -1 : (1 - e) / (1 + e); };
    Walls both;
    if (lower.permittivity > 0)
      both.gap.low = lower.height, both.below = reflection(lower.permittivity);
    if (upper.permittivity > 0)
      both.gap.high = upper.height, both.above = reflection(upper.permittivity);
    return both;
  }

  /// The offset from the nearest image of one site to another, by trying many.
  [[nodiscard]] Vec3 nearest_offset(std::int64_t to, std::int64_t from) const
  {
    const Vec3 d = offset_between(sites[to], sites[from]);
    Vec3 best = d;
    for (int i = -12; i <= 12; ++i)
      for (int j = -12; j <= 12; ++j)
        for (int m = -3; m <= 3; ++m)
          if (const Vec3 image = minus(d, cell.translation({1.0 * i, 1.0 * j, 1.0 * m}));
              dot(image, image) < dot(best, best))
            best = image;
    return best;
  }

  /// At the sites, and then at the targets. The energy is left out.
  [[nodiscard]] std::vector<Field> exact() const
  {
    std::vector<Site> places = sites;
    for (const Vec3 &target : targets) places.push_back({target[0], target[1], target[2], 0});
    std::vector<Field> fields = fields_of_images(cell, walls(), sites, places);
    const DirectEwald ewald(cell);
    for (std::size_t i = 0; i < places.size(); ++i) {
      for (std::size_t j = 0; j < sites.size(); ++j) {
        const auto names_both = [&](const std::array<std::int64_t, 2> &pair) {
          return std::minmax<std::size_t>({i, j}) ==
                 std::minmax<std::size_t>({std::size_t(pair[0]), std::size_t(pair[1])});
        };
        if (i == j) {
          fields[i].potential += sites[j].q * ewald.self_potential();
        } else if (std::none_of(excluded.begin(), excluded.end(), names_both)) {
          fields[i].add(sites[j].q, ewald.pair(offset_between(places[i], sites[j])));
        } else if (const Vec3 d = nearest_offset(i, j); dot(d, d) < 0.01) {
          fields[i].add(sites[j].q, ewald.pair(d, 0.1));
        } else {
          const double r = std::sqrt(dot(d, d));
          fields[i].add(sites[j].q, ewald.pair(d));
          fields[i].add(-sites[j].q / (r * r * r), {d, r * r});
        }
      }
      const double gap = upper.height - lower.height;
      if (voltage != 0) fields[i].add(voltage / gap, {{0, 0, -1}, places[i].z - lower.height});
    }
    return fields;
  }

  [[nodiscard]] double exact_energy(const std::vector<Field> &fields) const
  {
    const double gap = upper.height - lower.height;
    double energy = voltage == 0 ? 0 : -cell.area() / (8 * PI * gap) * square(voltage);
    for (std::size_t i = 0; i < sites.size(); ++i) {
      const double applied = voltage == 0 ? 0 : voltage * (sites[i].z - lower.height) / gap;
      energy += sites[i].q * (fields[i].potential + applied) / 2;
    }
    return energy;
  }
};

/// For charges and distances of about 1, as the manual states it.
inline void expect_accurate(const Arrays &arrays, const Answer &found)
{
  const std::vector<Field> exact = arrays.exact();
  const std::size_t count = arrays.sites.size();
  double force2 = 0, potential2 = 0, field2 = 0, target2 = 0;
  for (std::size_t i = 0; i < count; ++i) {
    for (int c = 0; c < 3; ++c)
      force2 += square(found.forces[i][c] - arrays.sites[i].q * exact[i].e[c]);
    potential2 += square(found.potentials[i] - exact[i].potential);
  }
  for (std::size_t t = 0; t < arrays.targets.size(); ++t) {
    const Vec3 error = minus(found.fields[t], exact[count + t].e);
    field2 += dot(error, error),
        target2 += square(found.target_potentials[t] - exact[count + t].potential);
  }
  const auto rms = [](double sum, std::size_t n) {
    return std::sqrt(sum / std::max<double>(n, 1));
  };
  EXPECT_LE(rms(force2, count), arrays.accuracy);
  EXPECT_LE(rms(potential2, count), 20 * arrays.accuracy);
  EXPECT_LE(rms(field2, arrays.targets.size()), arrays.accuracy);
  EXPECT_LE(rms(target2, arrays.targets.size()), 20 * arrays.accuracy);
  EXPECT_NEAR(found.totals.energy, arrays.exact_energy(exact),
              3 * arrays.accuracy * std::max<double>(count, 1));
}

inline Arrays random_arrays(unsigned seed, int count, const Cell &cell, double height)
{
  return {cell, random_slab(seed, count, cell, height).sites};
}

}  // namespace sog2d::test
