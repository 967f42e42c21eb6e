#include "exact.h"

#include <array>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "reference/exact_sum.h"
#include "reference/lattice.h"
#include "systems.h"

namespace sog2d::test {
namespace {

// Calls visit(i, offset from j, q_i q_j / r^3) for each ordered pair within a molecule.
template <typename Visit>
void for_each_bonded_pair(const State &atoms, Visit visit)
{
  for (std::size_t i = 0; i < atoms.molecules.size(); ++i) {
    for (std::size_t j = 0; j < atoms.molecules.size(); ++j) {
      if (i == j || atoms.molecules[i] == 0 || atoms.molecules[i] != atoms.molecules[j]) continue;
      const Vec3 r = nearest_offset(atoms.cell, atoms.sites[i], atoms.sites[j]);
      visit(i, r, atoms.sites[i].q * atoms.sites[j].q / std::pow(length(r), 3));
    }
  }
}

// The M site is this weighted mean of O, H and H, which share its results in the same way.
std::array<double, 3> site_weights()
{
  const double share = OM_LENGTH / (OH_LENGTH * std::cos(HOH_DEGREES * PI / 360));
  return {1 - share, share / 2, share / 2};
}

}  // namespace

double length(const Vec3 &vector)
{
  return std::hypot(vector[0], vector[1], vector[2]);
}

Vec3 nearest_offset(const Cell &cell, const Site &to, const Site &from)
{
  return nearest_cell(cell, offset_between(to, from));
}

State exact_forces_and_energies(const State &atoms)
{
  State exact{atoms.cell, atoms.sites, atoms.types, atoms.molecules, {}, {}, {}, {}, {}};
  const std::vector<Field> fields = exact_fields(atoms.cell, atoms.sites);
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const double q = atoms.sites[i].q;
    exact.forces.push_back({q * fields[i].e[0], q * fields[i].e[1], q * fields[i].e[2]});
    exact.atom_energies.push_back(q * fields[i].potential / 2);
  }
  for_each_bonded_pair(atoms, [&](std::size_t i, const Vec3 &r, double strength) {
    for (int d = 0; d < 3; ++d) exact.forces[i][d] -= strength * r[d];
    exact.atom_energies[i] -= strength * square(length(r)) / 2;
  });
  exact.energy = std::accumulate(exact.atom_energies.begin(), exact.atom_energies.end(), 0.0);
  return exact;
}

State exact_results(const State &atoms)
{
  State exact = exact_forces_and_energies(atoms);
  exact.atom_virials = pairwise_virials(atoms.cell, atoms.sites);
  for_each_bonded_pair(atoms, [&](std::size_t i, const Vec3 &r, double strength) {
    for (std::size_t c = 0; c < VIRIAL_AXES.size(); ++c) {
      exact.atom_virials[i][c] -= strength * r[VIRIAL_AXES[c][0]] * r[VIRIAL_AXES[c][1]] / 2;
    }
  });
  Virial total{};
  for (const Virial &own : exact.atom_virials) {
    for (std::size_t c = 0; c < total.size(); ++c) total[c] += own[c];
  }
  exact.virial = total;
  return exact;
}

State with_m_sites(State state)
{
  const std::array<double, 3> weights = site_weights();
  for (std::size_t o = 0; o < state.sites.size(); ++o) {
    if (state.types[o] != OXYGEN) continue;
    const Site oxygen = state.sites[o];
    for (const std::size_t h : {1, 2}) {
      const Vec3 bond = nearest_offset(state.cell, state.sites[o + h], oxygen);
      state.sites[o].x += weights[h] * bond[0];
      state.sites[o].y += weights[h] * bond[1];
      state.sites[o].z += weights[h] * bond[2];
    }
  }
  return state;
}

State shared_among_atoms(State exact)
{
  const std::array<double, 3> weights = site_weights();
  for (std::size_t o = 0; o < exact.sites.size(); ++o) {
    if (exact.types[o] != OXYGEN) continue;
    const auto share = [&](auto value_of) {
      for (const std::size_t h : {1, 2}) value_of(o + h) += weights[h] * value_of(o);
      value_of(o) *= weights[0];
    };
    share([&](std::size_t i) -> double & { return exact.atom_energies[i]; });
    for (int d = 0; d < 3; ++d)
      share([&](std::size_t i) -> double & { return exact.forces[i][d]; });
    for (int c = 0; c < 6 && exact.virial; ++c) {
      share([&](std::size_t i) -> double & { return exact.atom_virials[i][c]; });
    }
  }
  return exact;
}

}  // namespace sog2d::test
