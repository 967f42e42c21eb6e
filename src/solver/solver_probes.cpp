// What a solver tells of its fields between evaluations.

#include <algorithm>
#include <cmath>

#include "solver/solver.h"

namespace sog2d {
namespace {

/// Adds the near field of the `sources` at the `points`.
void add_near_fields(Span<const Site> points, const std::vector<Site> &sources,
                     const NearTable &table, Span<Field> fields)
{
  // Each point is a unit charge, and the sources are ghosts that feel nothing of it.
  PairSum sum;
  PairSelection &selection = sum.new_selection();
  selection.owned = points.size();
  selection.ghosts_are_shared = true;
  selection.classes.assign(points.size(), 0);
  selection.classes.resize(points.size() + sources.size(), 1);
  selection.subsets = {PairSelection::between_two_classes()};

  std::vector<double> x, q;
  for (const Site &point : points) x.insert(x.end(), {point.x, point.y, point.z}), q.push_back(1);
  for (const Site &site : sources) x.insert(x.end(), {site.x, site.y, site.z}), q.push_back(site.q);
  std::vector<double> forces(3 * points.size()), energies(points.size());
  sum.add({&table}, {x.data(), q.data()}, {forces.data(), energies.data()}, Precision::DOUBLE);
  for (std::size_t p = 0; p < points.size(); ++p)
    fields[p].add(1, {{forces[3 * p], forces[3 * p + 1], forces[3 * p + 2]}, 2 * energies[p]});
}

}  // namespace

void Solver::add_far_potentials(const SensorGroups &groups, Precision precision, bool keeps_density,
                                double *potentials)
{
  const Atoms atoms = host_.atoms();
  SiteList &sites = coulomb_->sites();
  const Marks &sensors = sites.sensors_of(atoms, groups);
  const Solution &solution = coulomb_->controller().solve(
      sites.charged_only_if(atoms, [&](int mask) { return groups.is_source(mask); }),
      Wanted::at(sensors, precision, keeps_density));
  for_each_share(sensors.size(), [&](Range share) {
    for (const std::size_t site : share)
      if (sensors[site]) potentials[sites.atom_of(site)] += solution.fields[site].potential;
  });
}

Field Solver::far_field_between(const std::function<bool(int)> &is_acted_on,
                                const std::function<bool(int)> &is_source)
{
  const Atoms atoms = host_.atoms();
  Field sum;
  for (Term *term : terms_) {
    SiteList &sites = term->sites();
    const Solution &solution = term->controller().solve(sites.charged_only_if(atoms, is_source));
    for (std::size_t i = 0; i < sites.size(); ++i)
      if (is_acted_on(atoms.groups[sites.atom_of(i)]))
        sum.add(units_of(*term) * sites.sites()[i].q,
                {sites.axes().to_host(solution.fields[i].e), solution.fields[i].potential / 2});
  }
  return sum;
}

std::vector<Field> Solver::fields_at(Span<const Vec3> points)
{
  const Atoms atoms = host_.atoms();
  SiteList &list = coulomb_->sites();
  const Charges charges = list.charges();
  const std::size_t count = charges.sites.size();
  std::vector<Site> sites(charges.sites.begin(), charges.sites.end());
  for (const Vec3 &point : points) sites.push_back(list.site_at(point));
  Marks is_point(count);
  is_point.resize(sites.size(), 1);
  const Solution &far = coulomb_->controller().solve(sites, Wanted::at(is_point));
  std::vector<Field> fields(far.fields.begin() + count, far.fields.end());

  const NearTable &table = coulomb_->table();
  const Span<const Site> ghosts = list.ghosts(atoms);
  std::vector<Site> sources(charges.sites.begin(), charges.sites.end());
  sources.insert(sources.end(), ghosts.begin(), ghosts.end());
  const std::vector<Site> images = charges.walls.images_near(sources, table.cutoff());
  sources.insert(sources.end(), images.begin(), images.end());
  // In batches, since the search would spend its time on pairs of points.
  const std::size_t batch = std::max<std::size_t>(sources.size(), 5000);
  for (std::size_t first = 0; first < points.size(); first += batch) {
    const std::size_t size = std::min(batch, points.size() - first);
    add_near_fields({&sites[count + first], size}, sources, table, {&fields[first], size});
  }

  for (std::size_t p = 0; p < points.size() && charges.walls.are_metals(); ++p)
    fields[p].add(voltage_, charges.walls.field_of_unit_voltage(points[p][2]));
  for (Field &field : fields) field.e = list.axes().to_host(field.e);
  return fields;
}

std::array<double, 2> Solver::wall_charges()
{
  // Of Coulomb's sites alone: between runs, the host may no longer have what the other law reads.
  const Atoms atoms = host_.atoms();
  observed_.reset();
  coulomb_->start_census(atoms, options_for(*coulomb_, atoms, true), reduction_.start());
  SiteList &sites = coulomb_->sites();
  const Charges own = sites.charges();
  broken_oxygen_ = sites.broken_oxygen();
  struct {
    double runaways, broken_water, weight = 0;
    Multipoles multipoles{};
  } sums{sites.has_runaway() ? 1.0 : 0.0, broken_oxygen_ != 0 ? 1.0 : 0.0};
  for (const Site &site : own.sites)
    sums.multipoles.add(site.q, site.z - own.walls.origin()), sums.weight += std::abs(site.q);
  reduction_.sum(&sums);
  reduction_.run(comm_);
  if (sums.runaways > 0) sites.refuse_runaway(atoms, host_.run_state().step, comm_);
  if (sums.broken_water > 0) refuse_broken_water(atoms);
  return own.walls.charges(without_rounding(sums.multipoles, sums.weight), own.cell, voltage_);
}

}  // namespace sog2d
