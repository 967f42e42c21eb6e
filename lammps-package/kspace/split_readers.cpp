#include "kspace/split_readers.h"

#include <algorithm>
#include <initializer_list>
#include <string_view>
#include <vector>

#include "comm.h"
#include "compute.h"
#include "error.h"
#include "fix.h"
#include "host/commands.h"
#include "modify.h"

namespace LAMMPS_NS::SOG2D {
namespace {

struct Command {
  std::vector<std::string> keywords;  // all that follows the style
  bool has_tail = false;

  [[nodiscard]] bool has(std::string_view word) const
  {
    return std::find(keywords.begin(), keywords.end(), word) != keywords.end();
  }
  [[nodiscard]] bool has_any(std::initializer_list<std::string_view> words) const
  {
    return std::any_of(words.begin(), words.end(), [&](auto word) { return has(word); });
  }
  [[nodiscard]] bool switch_of(std::string_view keyword, bool is_on) const
  {
    for (std::size_t n = 2; n < keywords.size(); ++n)
      if (const std::string &word = keywords[n]; keywords[n - 1] == keyword)
        is_on = word == "yes" || word == "on" || word == "true" || word == "1";
    return is_on;
  }
};

bool always(const Command & /*command*/)
{
  return true;
}

bool is_split_style(const std::string &word)
{
  return utils::strmatch(word, "/long") || utils::strmatch(word, "/sog$") ||
         utils::strmatch(word, "^hybrid");
}

bool names_split_style(const Command &command)
{
  return std::any_of(command.keywords.begin(), command.keywords.end(), is_split_style);
}

bool lists_one_part(const Command &command)
{
  return (command.has("pair") || names_split_style(command)) != command.has("kspace") &&
         !command.has("virial");
}

bool switches_on_one_part(const Command &command)
{
  return command.switch_of("pair", true) != command.switch_of("kspace", false);
}

bool filters_near_field(const Command &command)
{
  return !switches_on_one_part(command) && command.has_any({"inter", "intra"});
}

bool sums_split_energy(const Command &command)
{
  if (command.has("ecoul")) return true;
  return command.has_tail || (names_split_style(command) && !command.has("evdwl"));
}

bool scales_near_field(const Command &command)
{
  return command.has("scale") && names_split_style(command);
}

bool lists_pair_terms(const Command &command)
{
  return command.has_any({"eng", "force", "fx", "fy", "fz"});
}

bool lists_pair_stress(const Command &command)
{
  return command.has_any({"total", "conf", "pair"});
}

struct Reader {
  const char *style;
  bool (*reads_one_part)(const Command &);
  const char *remedy;
};

const char *const LIST_BOTH = "give it both 'pair' and 'kspace'";
const char *const USE_STRESS = "for the whole stress, bin compute stress/atom";
const char *const USE_GROUPS =
    "for the whole interaction, use compute group/group with 'kspace yes'";

const std::initializer_list<Reader> READERS{
    {"group/group", switches_on_one_part, "give it 'pair yes kspace yes'"},
    {"group/group", filters_near_field,
     "'molecule' cannot filter the far field, so choose groups that need no filter"},
    {"pe", lists_one_part, LIST_BOTH},
    {"pe/atom", lists_one_part, LIST_BOTH},
    {"pressure", lists_one_part, LIST_BOTH},
    {"stress/atom", lists_one_part, LIST_BOTH},
    {"centroid/stress/atom", lists_one_part, LIST_BOTH},
    {"fep", scales_near_field, "perturb the charges instead"},
    {"ti", lists_one_part, "give it the terms of both the pair style and kspace"},
    {"pair", sums_split_energy, "add the thermo keyword elong to it"},
    {"pair/local", lists_pair_terms, USE_GROUPS},
    {"stress/mop", lists_pair_stress, USE_STRESS},
    {"stress/mop/profile", lists_pair_stress, USE_STRESS},
    {"stress/cartesian", always, USE_STRESS},
    {"stress/cylinder", always, USE_STRESS},
    {"stress/spherical", always, USE_STRESS},
    {"born/matrix", [](const Command &command) { return !command.has("numdiff"); },
     "use its keyword numdiff"},
    {"stress/tally", always, USE_STRESS},
    {"heat/flux/tally", always, "for the whole flux, use compute heat/flux"},
    {"heat/flux/virial/tally", always, "for the whole flux, use compute heat/flux"},
    {"force/tally", always, USE_GROUPS},
    {"pe/tally", always, USE_GROUPS},
    {"pe/mol/tally", always, USE_GROUPS},
};

}  // namespace

void SplitReaders::warn(bool has_tail)
{
  for (const Compute *compute : modify->get_compute_list())
    for (const Reader &reader : READERS)
      if (compute->style == std::string_view(reader.style) &&
          reader.reads_one_part({keywords_of(*compute), has_tail}))
        warn_once(fmt::format("Compute {}", reader.style), reader.remedy);
  if (!modify->get_fix_by_style("^bond/swap").empty())
    warn_once("Fix bond/swap", "let it swap bonds between uncharged atoms only");
}

void SplitReaders::warn_once(const std::string &who, const std::string &remedy)
{
  if (warned_.insert(who + remedy).second && comm->me == 0)
    error->warning(FLERR,
                   "{} reads only one of the near and the far field, which sog2d does not split as "
                   "pppm does, so its values differ; {}",
                   who, remedy);
}

}  // namespace LAMMPS_NS::SOG2D
