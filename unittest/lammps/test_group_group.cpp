// compute group/group with kspace yes, against the direct sum.

#include <cstddef>

#include "harness/cases.h"
#include "harness/readout.h"
#include "reference/exact_sum.h"

namespace sog2d::test {
namespace {

// The IDs first, first + stride, ... up to last. Odd IDs are cations.
struct Members {
  int first;
  int last;
  int stride = 1;

  [[nodiscard]] bool holds(std::size_t index) const
  {
    const int id = static_cast<int>(index) + 1;
    return id >= first && id <= last && (id - first) % stride == 0;
  }
  [[nodiscard]] std::string ids() const
  {
    return "id " + text(first) + ":" + text(last) + ":" + text(stride) + "\n";
  }
};

struct Groups : Named {
  Members a;
  Members b;
  System system = salt();
  std::string options{};
};

std::vector<Groups> groups()
{
  return {
      {{"Neutral"}, {1, 20}, {21, 40}},
      {{"Charged"}, {1, 39, 2}, {2, 40, 2}},
      {{"OneAtom"}, {7, 7}, {8, 40}},
      {{"Overlapping"}, {1, 24}, {15, 40}},
      {{"OverlappingAndCharged"}, {1, 27}, {13, 39, 2}},
      {{"OneWithinTheOther"}, {1, 42}, {5, 21, 2}, charged_salt()},
      {{"WithItself"}, {1, 42}, {1, 42}, charged_salt()},
      {{"Tilted"}, {1, 27}, {13, 39, 2}, ions({16, 14, 5}, 12, 40)},
      {{"ThinFilm"}, {1, 27}, {13, 39, 2}, ions({22, 22}, 0.5, 40)},
      {{"WithLeftoverSlab"}, {1, 39, 2}, {2, 40, 2}, salt(), "kspace_modify slab 3\n"},
      {{"Dielectric"}, {1, 27}, {13, 39, 2}, salt(), "dielectric 4\n"},
  };
}

struct Interaction {
  double energy = 0;
  Vec3 force{};
};

// Each pair with one atom in each group counts once, as in the pair part of the compute.
Interaction exact_interaction(const State &state, const Members &a, const Members &b)
{
  std::vector<Site> sources = state.sites;
  std::vector<Site> common = state.sites;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (!b.holds(i)) sources[i].q = 0;
    if (!b.holds(i) || !a.holds(i)) common[i].q = 0;
  }
  const std::vector<Field> fields = exact_fields(state.cell, sources);
  Interaction exact{-exact_energy(state.cell, common)};
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (!a.holds(i)) continue;
    exact.energy += state.sites[i].q * fields[i].potential;
    for (int d = 0; d < 3; ++d) exact.force[d] += state.sites[i].q * fields[i].e[d];
  }
  return exact;
}

using GroupGroup = RowAndSplittingTest<Groups>;

TEST_P(GroupGroup, GivesTheExactEnergyAndForce)
{
  const auto &[row, splitting] = GetParam();
  Simulation simulation(row.system, coulomb(splitting) + row.options + "group a " + row.a.ids() +
                                        "group b " + row.b.ids() + R"(
      compute between a group/group b kspace yes
      fix record all ave/time 1 1 1 c_between c_between[*])");
  const State state = simulation.measure("run 1");
  expect_exact(state, ACCURACY);

  const Interaction exact = exact_interaction(state, row.a, row.b);
  const double unit = units_of(simulation.handle()).energy;
  const auto atoms = static_cast<double>(state.sites.size());
  EXPECT_NEAR(simulation.value("f_record[1]") / unit, exact.energy,
              ENERGY_ALLOWANCE * ACCURACY * atoms);
  for (int d = 0; d < 3; ++d) {
    EXPECT_NEAR(simulation.value("f_record[" + text(d + 2) + "]") / unit, exact.force[d],
                ACCURACY * atoms);
  }
}

RUN_ON_ROWS_AND_SPLITTINGS(GroupGroup, groups());

}  // namespace
}  // namespace sog2d::test
