// How often a step makes all ranks wait for each other, and the shortcuts that keep that rare.

#include <dlfcn.h>

#include <cstring>

#include "harness/cases.h"

namespace {

int collectives = 0;  // that the plugin has called

void count_if_ours(void *caller)
{
  Dl_info place{};
  if (dladdr(caller, &place) != 0 && std::strstr(place.dli_fname, "sog2dplugin")) ++collectives;
}

}  // namespace

// MPI's profiling interface lets a program stand in for any of its functions.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
int MPI_Allreduce(const void *in, void *out, int count, MPI_Datatype type, MPI_Op op, MPI_Comm comm)
{
  count_if_ours(__builtin_return_address(0));
  return PMPI_Allreduce(in, out, count, type, op, comm);
}

int MPI_Allgatherv(const void *in, int count, MPI_Datatype type, void *out, const int *counts,
                   const int *starts, MPI_Datatype out_type, MPI_Comm comm)
{
  count_if_ours(__builtin_return_address(0));
  return PMPI_Allgatherv(in, count, type, out, counts, starts, out_type, comm);
}

int MPI_Bcast(void *data, int count, MPI_Datatype type, int root, MPI_Comm comm)
{
  count_if_ours(__builtin_return_address(0));
  return PMPI_Bcast(data, count, type, root, comm);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

namespace sog2d::test {
namespace {

const std::string DRIFT =
    "fix drift all move linear 0.05 -0.04 0\nneigh_modify every 4 delay 0 check no\n";
const std::string TAIL = "pair_modify mix arithmetic\nkspace_modify dispersion yes\n";
const std::string WALLS = "kspace_modify wall zlo EDGE metal wall zhi EDGE metal voltage 1\n";
const std::string IONS = force_field("sog") + sog2d_style(1e-4);
const std::string WATER = "pair_style lj/cut/tip4p/sog 3 4 1 1 0.15 8\n" + lennard_jones() +
                          "kspace_style sog2d/tip4p 1e-4\n";
const std::string HYBRID =
    "pair_style hybrid lj/cut/coul/sog 8 coul/sog 8\npair_coeff * * coul/sog\n"
    "pair_coeff 1 1 lj/cut/coul/sog 0.13 2.35\n" +
    sog2d_style(1e-4);

struct Run : Named {
  System system;
  std::string script;
};

std::vector<Run> runs()
{
  const System tall = salt().add({3, 3, 300, 1});
  return {
      {{"Ions"}, salt(), IONS},
      {{"WithEnergyAndPressure"}, salt(), IONS + "thermo 1\n"},
      {{"StockPairStyle"}, salt(), force_field("long") + sog2d_style(1e-4)},
      {{"Tip4p"}, salt_water(), WATER},
      {{"Hybrid"}, salt(), HYBRID},
      {{"Walls"}, salt(), IONS + WALLS + "thermo 1\n"},
      {{"Dispersion"}, salt(), IONS + TAIL},
      {{"Tip4pWithWallsAndDispersion"}, salt_water(), WATER + WALLS + TAIL + "thermo 2\n"},
      {{"MeshWithEmptyPlanes"}, tall, IONS},
      {{"TwoMeshes"}, salt(), IONS + "kspace_modify longrange fft eta 0.4\n"},
      {{"NoMesh"}, salt(), IONS + TAIL + "kspace_modify longrange direct\nthermo 2\n"},
  };
}

using PlainStep = testing::TestWithParam<Run>;

TEST_P(PlainStep, MakesTwoReductions)
{
  Simulation simulation(GetParam().system, GetParam().script + DRIFT + "run 4");
  constexpr int STEPS = 12;
  collectives = 0;
  simulation.run("run " + text(STEPS) + " pre no post no");
  EXPECT_EQ(collectives, 2 * STEPS);
}

RUN_ON_ROWS(PlainStep, runs());

void expect_exact_in_every_step(Simulation &simulation, const std::string &script)
{
  for (const State &state : simulation.watch(script, 1))
    if (is_first_rank()) expect_close(state, exact_results(state), ACCURACY);
}

TEST(Mesh, IsSolvedAgainWhenAChargeJumpsToAnEmptyPlane)
{
  Simulation simulation(salt().add({3, 3, 300, 1}).add({9, 4, 40, -1}), coulomb("sog"));
  simulation.run(
      "group jumper id 42\nvariable up equal 70*floor(step/12)\n"
      "fix jump jumper move variable NULL NULL v_up NULL NULL NULL\n");
  expect_exact_in_every_step(simulation, "run 26");
}

TEST(Mesh, IsSolvedAgainWhenTheRanksShareTheBoxAnew)
{
  Simulation simulation(ions({40, 14, 0}, 12, 60), coulomb("sog"));
  simulation.run("fix drift all move linear 0.4 0 0\nfix even all balance 12 0.5 shift x 5 1.0\n");
  expect_exact_in_every_step(simulation, "run 26");
}

}  // namespace
}  // namespace sog2d::test
