#include <cmath>

#include "near/pair_loop.h"

namespace sog2d {

PairTerms pair_terms(const PairProblem &problem, int type_i, int type_j, double charges, double r2,
                     double coulomb_factor, double lennard_jones_factor)
{
  PairTerms terms;
  if (problem.table && charges != 0 && r2 < problem.table->cutoff2()) {
    const RadialValue far = problem.table->at(r2);
    const double bare = coulomb_factor == 0 ? 0 : coulomb_factor / (r2 * std::sqrt(r2));
    charges *= problem.coulomb_constant *
               (problem.coulomb_scales ? problem.coulomb_scales[type_i][type_j] : 1);
    terms.force_over_r = charges * (bare + far.slope_over_r);
    terms.coulomb_energy = charges * (bare * r2 - far.value);
  }
  if (problem.lennard_jones.empty() || lennard_jones_factor == 0) return terms;
  const LennardJones &lj =
      problem.lennard_jones[std::size_t{1} * type_i * problem.type_count + type_j];
  if (r2 < lj.cutoff2) {
    const double u6 = 1 / (r2 * r2 * r2);
    terms.force_over_r += lennard_jones_factor * u6 * (lj.repulsion * u6 - lj.attraction) / r2;
    terms.lennard_jones_energy =
        lennard_jones_factor *
        (u6 * (lj.repulsion * u6 / 12 - lj.attraction / 6) - lj.energy_offset);
  }
  return terms;
}

namespace {

void tally(const PairProblem &problem, int i, int j, const PairTerms &terms, const Vec3 &d,
           PairResult &result)
{
  const double f = terms.force_over_r;
  const Virial virial{f * d[0] * d[0], f * d[1] * d[1], f * d[2] * d[2],
                      f * d[0] * d[1], f * d[0] * d[2], f * d[1] * d[2]};
  const double share = j < problem.first_shared ? 1 : 0.5;
  result.coulomb_energy += share * terms.coulomb_energy;
  result.lennard_jones_energy += share * terms.lennard_jones_energy;
  for (int c = 0; c < 6; ++c) result.virial[c] += share * virial[c];
  if (problem.tally != Tally::PER_SITE) return;
  for (const int site : {i, j}) {
    result.tallies[site].energy += (terms.coulomb_energy + terms.lennard_jones_energy) / 2;
    for (int c = 0; c < 6; ++c) result.tallies[site].virial[c] += virial[c] / 2;
  }
}

}  // namespace

void sum_pair_by_pair(const PairProblem &problem, PairResult &result)
{
  const auto type_of = [&](int site) { return problem.types ? problem.types[site] : 0; };
  for (const int i : problem.list.rows)
    for (int n = 0; n < problem.list.counts[i]; ++n) {
      const auto listed = static_cast<std::uint32_t>(problem.list.neighbors[i][n]);
      const auto j = static_cast<int>(listed & INDEX_MASK);
      const Site &a = problem.sites[i];
      const Site &b = problem.sites[j];
      const Vec3 offset{a.x - b.x, a.y - b.y, a.z - b.z};
      const PairTerms terms = pair_terms(problem, type_of(i), type_of(j), a.q * b.q,
                                         square(offset[0]) + square(offset[1]) + square(offset[2]),
                                         problem.bonded_coulomb[listed >> BOND_SHIFT],
                                         problem.bonded_lennard_jones[listed >> BOND_SHIFT]);
      if (terms.force_over_r == 0 && terms.coulomb_energy == 0) continue;
      for (int c = 0; c < 3; ++c) {
        result.forces[i].force[c] += terms.force_over_r * offset[c];
        result.forces[j].force[c] -= terms.force_over_r * offset[c];
      }
      if (problem.tally != Tally::FORCES) tally(problem, i, j, terms, offset, result);
      if (problem.witness) problem.witness(i, j, terms, offset);
    }
}

}  // namespace sog2d
