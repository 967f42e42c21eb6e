#include "kspace/split_readers.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <initializer_list>
#include <string_view>
#include <vector>

#include "atom.h"
#include "comm.h"
#include "compute.h"
#include "error.h"
#include "fix.h"
#include "group.h"
#include "host/commands.h"
#include "host/ranks.h"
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
  /// Of group/group, whose keywords follow a group.
  [[nodiscard]] std::string value_of(std::string_view keyword, std::string value) const
  {
    for (std::size_t n = 2; n < keywords.size(); n += 2)
      if (keywords[n - 1] == keyword) value = keywords[n];
    return value;
  }
  [[nodiscard]] bool switch_of(std::string_view keyword, bool is_on) const
  {
    const std::string word = value_of(keyword, is_on ? "yes" : "no");
    return word == "yes" || word == "on" || word == "true" || word == "1";
  }
};

bool always(const Command & /*command*/)
{
  return true;
}

bool is_split_style(const std::string &word)
{
  return utils::strmatch(word, "/long") || utils::strmatch(word, "/msm") ||
         utils::strmatch(word, "/sog$") || utils::strmatch(word, "^hybrid");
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
  return !switches_on_one_part(command) && command.value_of("molecule", "off") != "off";
}

// What stock solvers then leave out of a bulk's far field depends on their splitting.
bool leaves_out_zero_wave(const Command &command)
{
  return command.switch_of("kspace", false) && !command.switch_of("boundary", true);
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

bool includes_pair_stress(const Command &command)
{
  return command.has("pair") || !command.has_any({"ke", "bond"});
}

bool sums_pair_energy(const Command &command)
{
  return command.has_any({"u", "cv"});
}

bool lists_pair_forces(const Command &command)
{
  return command.has_any({"force/normal", "force/tangential"});
}

const char *const READS_ONE_PART = "reads only one of the near and the far field";

struct Reader {
  const char *style;
  bool (*reads_one_part)(const Command &);
  const char *remedy;
  const char *habit = READS_ONE_PART;
};

const char *const LIST_BOTH = "give it both 'pair' and 'kspace'";
const char *const USE_STRESS = "for the whole stress, bin compute stress/atom";
// Their numdiff strains the atoms and not the box, which gives no solver's far field its strain.
const char *const USE_STRAIN = "for the whole response, strain the box with change_box";
const char *const USE_GROUPS =
    "for the whole interaction, use compute group/group with 'kspace yes'";

const std::initializer_list<Reader> READERS{
    {"group/group", switches_on_one_part, "give it 'pair yes kspace yes'"},
    {"group/group", filters_near_field,
     "'molecule' cannot filter the far field, so choose groups that need no filter"},
    {"group/group", leaves_out_zero_wave, "give it 'boundary yes'",
     "with 'boundary no' asks for a part of the far field"},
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
    {"stress/cartesian", includes_pair_stress, USE_STRESS},
    {"stress/cylinder", always, USE_STRESS},
    {"stress/spherical", always, USE_STRESS},
    {"born/matrix", always, USE_STRAIN},
    {"hma", sums_pair_energy, "for the whole energy, use compute pe"},
    {"fabric", lists_pair_forces, USE_STRESS},
    {"hbond/local", [](const Command &command) { return command.has("ehb"); }, USE_GROUPS},
    {"stress/tally", always, USE_STRESS},
    {"heat/flux/tally", always, "for the whole flux, use compute heat/flux"},
    {"heat/flux/virial/tally", always, "for the whole flux, use compute heat/flux"},
    {"force/tally", always, USE_GROUPS},
    {"pe/tally", always, USE_GROUPS},
    {"pe/mol/tally", always, USE_GROUPS},
};

}  // namespace

// The force between a fluid and a neutral wall is the commonest use of group/group.
bool SplitReaders::has_uncharged_side(const Compute &compute, int to_be_charged) const
{
  const std::vector<std::string> keywords = keywords_of(compute);
  if (compute.style != std::string_view("group/group") || keywords.empty()) return false;
  std::array<double, 2> charges{};
  const int other = group->find(keywords[0]);
  const std::array<int, 2> sides{compute.groupbit, other < 0 ? ~0 : group->bitmask[other]};
  for (int i = 0; i < atom->nlocal; ++i)
    for (int n = 0; n < 2; ++n)
      if (atom->mask[i] & sides[n])
        charges[n] += atom->mask[i] & to_be_charged ? 1 : std::abs(atom->q[i]);
  sog2d::sum_over_ranks(ranks_of(world), &charges);
  return charges[0] == 0 || charges[1] == 0;
}

std::vector<SplitReaders::Finding> SplitReaders::find(bool has_tail, int to_be_charged) const
{
  std::vector<Finding> found;
  for (const Compute *compute : modify->get_compute_list())
    for (const Reader &reader : READERS)
      if (compute->style == std::string_view(reader.style) &&
          reader.reads_one_part({keywords_of(*compute), has_tail}))
        found.push_back({fmt::format("Compute {} {}", reader.style, reader.habit), reader.remedy,
                         !has_tail && has_uncharged_side(*compute, to_be_charged)});
  if (!modify->get_fix_by_style("^bond/swap").empty())
    found.push_back({fmt::format("Fix bond/swap {}", READS_ONE_PART),
                     "let it swap bonds between uncharged atoms only"});
  if (!modify->get_fix_by_style("^numdiff/virial").empty())
    found.push_back({fmt::format("Fix numdiff/virial {}", READS_ONE_PART), USE_STRAIN});
  return found;
}

bool SplitReaders::are_any(bool has_tail, int to_be_charged) const
{
  const std::vector<Finding> found = find(has_tail, to_be_charged);
  return !std::all_of(found.begin(), found.end(), std::mem_fn(&Finding::awaits_charges));
}

void SplitReaders::warn(bool has_tail)
{
  awaits_charges_ = false;
  for (const auto &[habit, remedy, awaits_charges] : find(has_tail, 0))
    if (awaits_charges)
      awaits_charges_ = true;
    else if (warned_.insert(habit + remedy).second && comm->me == 0)
      error->warning(FLERR, "{}, which sog2d does not split as pppm does, so its values differ; {}",
                     habit, remedy);
}

}  // namespace LAMMPS_NS::SOG2D
