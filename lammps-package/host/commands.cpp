#include "host/commands.h"

#include <algorithm>
#include <initializer_list>
#include <map>
#include <mutex>
#include <utility>

#include "force.h"
#include "host/words.h"

namespace LAMMPS_NS::SOG2D {
namespace {

/// For all instances of LAMMPS in the process.
template <typename Style>
struct Registry {
  using Creator = Style *(*)(LAMMPS *, int, char **);
  std::mutex mutex;
  std::map<std::string, Creator> creators;
  std::map<const Style *, std::vector<std::string>> commands;
};

template <typename Style>
Registry<Style> &registry()
{
  static Registry<Style> one;
  return one;
}

template <typename Style>
Style *create_and_note(LAMMPS *lmp, int narg, char **arg)
{
  std::vector<std::string> words(arg, arg + narg);
  if (const char *pair_style = lmp->force->pair_style)
    std::replace(words.begin() + 3, words.end(), pair_style + std::string("/sog2d"),
                 std::string(pair_style));

  Registry<Style> &known = registry<Style>();
  std::unique_lock lock(known.mutex);
  const auto create = known.creators.at(words[2]);
  lock.unlock();  // a style may make others
  std::vector<std::string> arguments = words;
  Style *style = create(lmp, narg, pointers_to(arguments).data());
  lock.lock();
  known.commands[style] = std::move(words);
  return style;
}

template <typename Style, typename Creators>
void watch(Creators &creators, std::initializer_list<const char *> names)
{
  Registry<Style> &known = registry<Style>();
  const std::lock_guard lock(known.mutex);
  for (const char *name : names) {
    const auto found = creators.find(name);
    if (found != creators.end() &&
        known.creators.try_emplace(name, found->second).first->second == found->second)
      found->second = create_and_note<Style>;
  }
}

template <typename Style>
std::vector<std::string> noted_keywords(const Style &made)
{
  Registry<Style> &known = registry<Style>();
  const std::lock_guard lock(known.mutex);
  const auto found = known.commands.find(&made);
  if (found == known.commands.end()) return {};
  const std::vector<std::string> &words = found->second;
  if (words[0] != made.id || words[2] != made.style) return {};  // an earlier one's address
  return {words.begin() + 3, words.end()};
}

}  // namespace

void watch_commands(Modify &modify)
{
  watch<Compute>(
      *modify.compute_map,
      {"centroid/stress/atom", "fabric", "fep", "group/group", "hbond/local", "hma", "pair",
       "pair/local", "pe", "pe/atom", "pressure", "property/atom", "reduce", "reduce/region",
       "stress/atom", "stress/cartesian", "stress/mop", "stress/mop/profile", "ti"});
  watch<Fix>(*modify.fix_map, {"adapt", "adapt/fep", "balance", "pair"});
}

std::vector<std::string> keywords_of(const Compute &compute)
{
  return noted_keywords(compute);
}

std::vector<std::string> keywords_of(const Fix &fix)
{
  return noted_keywords(fix);
}

}  // namespace LAMMPS_NS::SOG2D
