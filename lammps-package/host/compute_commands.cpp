#include "host/compute_commands.h"

#include <map>
#include <mutex>
#include <utility>

#include "force.h"
#include "host/words.h"

namespace LAMMPS_NS::SOG2D {
namespace {

/// For all instances of LAMMPS in the process.
struct Registry {
  std::mutex mutex;
  std::map<std::string, Modify::ComputeCreator> creators;
  std::map<const Compute *, std::vector<std::string>> commands;
};

Registry &registry()
{
  static Registry one;
  return one;
}

/// Compute ti, unlike other commands, does not try the suffix on the name of a pair style.
void add_suffix(const Force &force, std::vector<std::string> &words)
{
  for (std::size_t n = 3; n < words.size(); ++n)
    if (words[n] + "/sog2d" == force.pair_style) words[n] = force.pair_style;
}

Compute *create_and_note(LAMMPS *lmp, int narg, char **arg)
{
  std::vector<std::string> words(arg, arg + narg);
  if (words[2] == "ti") add_suffix(*lmp->force, words);
  std::unique_lock lock(registry().mutex);
  const Modify::ComputeCreator create = registry().creators.at(words[2]);
  lock.unlock();  // a compute may make others
  std::vector<std::string> arguments = words;
  Compute *compute = create(lmp, narg, pointers_to(arguments).data());
  lock.lock();
  registry().commands[compute] = std::move(words);
  return compute;
}

}  // namespace

void watch_new_computes(Modify &modify)
{
  const std::lock_guard lock(registry().mutex);
  for (const char *style :
       {"born/matrix", "centroid/stress/atom", "group/group", "pair", "pair/local", "pe", "pe/atom",
        "pressure", "property/atom", "reduce", "reduce/region", "stress/atom", "stress/mop",
        "stress/mop/profile", "ti"}) {
    const auto found = modify.compute_map->find(style);
    if (found == modify.compute_map->end()) continue;
    if (registry().creators.try_emplace(style, found->second).first->second == found->second)
      found->second = create_and_note;
  }
}

std::vector<std::string> keywords_of(const Compute &compute)
{
  const std::lock_guard lock(registry().mutex);
  const auto found = registry().commands.find(&compute);
  if (found == registry().commands.end()) return {};
  const std::vector<std::string> &words = found->second;
  if (words[0] != compute.id || words[2] != compute.style) return {};  // an earlier one's address
  return {words.begin() + 3, words.end()};
}

}  // namespace LAMMPS_NS::SOG2D
