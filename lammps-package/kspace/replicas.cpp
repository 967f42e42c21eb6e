#include "kspace/replicas.h"

#include <array>
#include <atomic>
#include <cstddef>
#include <utility>

#include "force.h"
#include "host/ranks.h"
#include "input.h"
#include "kspace.h"
#include "universe.h"

namespace LAMMPS_NS::SOG2D {
namespace {

/// Each initialises every partition once.
constexpr std::array COMMANDS{"neb", "neb/spin", "temper", "temper/grem", "temper/npt"};

template <std::size_t N>
void watch(Input::CommandCreatorMap &creators)
{
  static std::atomic<Input::CommandCreator> create;  // the same in all instances of LAMMPS
  const Input::CommandCreator call_roll_and_create = [](LAMMPS *lmp) {
    auto *replica = dynamic_cast<Replica *>(lmp->force->kspace);
    const Universe &universe = *lmp->universe;
    if (universe.nworlds > 1 && !sog2d::on_any_rank(ranks_of(universe.uworld), !replica) && replica)
      replica->expect_others(universe.uworld);
    return create.load()(lmp);
  };
  const auto found = creators.find(COMMANDS[N]);
  if (found != creators.end() && (!create || create == found->second))
    create = std::exchange(found->second, call_roll_and_create);
  if constexpr (N + 1 < COMMANDS.size()) watch<N + 1>(creators);
}

}  // namespace

void watch_replica_commands(Input &input)
{
  watch<0>(*input.command_map);
}

std::optional<MPI_Comm> Replica::meet_others(bool solves_coulomb, bool solves_tail)
{
  const std::optional<MPI_Comm> all = std::exchange(all_, std::nullopt);
  const std::array<double, 2> laws{solves_coulomb ? 1.0 : 0.0, solves_tail ? 1.0 : 0.0};
  return all && sog2d::is_same_on_all_ranks(ranks_of(*all), laws) ? all : std::nullopt;
}

}  // namespace LAMMPS_NS::SOG2D
