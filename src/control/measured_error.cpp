#include "control/measured_error.h"

#include <cmath>

#include "reference/direct_dispersion.h"
#include "reference/direct_ewald.h"
#include "reference/direct_images.h"
#include "support/communicator.h"

namespace sog2d {

std::vector<Field> fields_at_probes(const Charges &charges, const std::vector<Probe> &probes,
                                    const Solution &solution, const NearTable &table,
                                    const Communicator &comm, double closest)
{
  std::vector<Field> fields(probes.size());
  const int rank = comm.rank();
  for (std::size_t p = 0; p < probes.size(); ++p) {
    if (probes[p].rank != rank || probes[p].q == 0) continue;
    fields[p] = solution.fields[probes[p].index];
    for (int c = 0; c < 3; ++c)
      fields[p].e[c] += std::copysign(1.0, probes[p].q) * solution.anchor_field[c];
  }
  const auto add_near_field = [&](const Charges &sources, const std::vector<Probe> &at) {
    for_each_neighbor(sources, at, table.cutoff(), comm, [&](auto p, auto i, const Vec3 &offset) {
      const double r2 = square(offset[0]) + square(offset[1]) + square(offset[2]);
      const RadialValue whole = r2 > square(closest) ? bare(table.law(), r2) : RadialValue{0, 0};
      const RadialValue far = table.at(r2);
      const double strength = far.slope_over_r - whole.slope_over_r;
      fields[p].add(sources.sites[i].q * sources.site_mixing->coupling(at[p].kind, i),
                    {{strength * offset[0], strength * offset[1], strength * offset[2]},
                     whole.value - far.value});
    });
  };
  add_near_field(charges, probes);
  if (charges.walls.reflect()) {
    const std::vector<Site> images = charges.walls.images_near(charges.sites, table.cutoff());
    std::vector<Probe> strangers = probes;  // so that none is taken for an image
    for (Probe &probe : strangers) probe.index = -1;
    add_near_field({charges.cell, images, {}}, strangers);
  }
  sum_over_ranks(comm, fields.data(), fields.size());
  return fields;
}

std::vector<Field> exact_fields_at_probes(const Charges &charges, const std::vector<Probe> &probes,
                                          const Communicator &comm, double closest, Law law)
{
  std::vector<Site> places;
  places.reserve(probes.size());
  for (const Probe &probe : probes) places.push_back({probe.x, probe.y, probe.z});
  std::vector<Field> fields =
      fields_of_images(charges.cell, charges.walls, charges.sites, places, closest);
  if (law == Law::COULOMB) {
    DirectEwald::add_fields(charges.cell, charges.sites, places, closest, fields);
  } else {
    for (std::size_t p = 0; p < probes.size(); ++p)
      for (std::size_t i = 0; i < charges.sites.size(); ++i) {
        const Vec3 offset = minus(places[p].position(), charges.sites[i].position());
        fields[p].add(charges.sites[i].q * charges.site_mixing->coupling(probes[p].kind, i),
                      direct_dispersion(charges.cell, offset, closest));
      }
  }
  sum_over_ranks(comm, fields.data(), fields.size());
  return fields;
}

MeasuredError compare(const std::vector<Probe> &probes, const std::vector<Field> &found,
                      const std::vector<Field> &expected)
{
  MeasuredError sum;
  double sites = 0;
  for (std::size_t p = 0; p < probes.size(); ++p) {
    const Probe &probe = probes[p];
    const double energy = probe.q * (found[p].potential - expected[p].potential) / 2;
    sites += probe.weight;
    sum.mean_energy += probe.weight * energy;
    sum.site_energy += probe.weight * square(energy);
    for (int c = 0; c < 3; ++c)
      sum.force += probe.weight * square(probe.q * (found[p].e[c] - expected[p].e[c]));
  }
  if (probes.empty()) return {};
  return {std::sqrt(sum.force / sites), std::sqrt(sum.site_energy / sites),
          sum.mean_energy / sites};
}

}  // namespace sog2d
