#include "host/force_readers.h"

#include <algorithm>
#include <cctype>
#include <cstdio>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "atom.h"
#include "command.h"
#include "fix.h"
#include "group.h"
#include "host/captured.h"
#include "host/commands.h"
#include "host/compat.h"
#include "host/ranks.h"
#include "host/scoped_value.h"
#include "host/words.h"
#include "modify.h"
#include "output.h"
#include "timer.h"
#include "update.h"

namespace LAMMPS_NS::SOG2D {
namespace {

using Names = std::initializer_list<std::string_view>;

// These may add to forces, or keep them for the outputs of the same step, but depend on none.
const Names BLIND{"GROUP",    "OMP",      "STORE",    "adapt",           "addforce",
                  "balance",  "deform",   "efield",   "electrode",       "enforce2d",
                  "gravity",  "langevin", "momentum", "press/berendsen", "property/atom",
                  "recenter", "setforce", "spring",   "store/force",     "temp",
                  "viscous",  "wall"};
// These look at the atoms of their own group only.
const Names SHORT_SIGHTED{"move", "nph", "npt", "nve", "nvt", "rattle", "rigid", "shake"};

const Names BLIND_COMPUTES{"com", "dipole",   "group", "gyration", "ke",  "msd",
                           "pe",  "pressure", "sog2d", "stress",   "temp"};

/// Whether a style is one of these, or a variant of one.
bool is_of_family(std::string_view style, Names names)
{
  return std::any_of(names.begin(), names.end(), [&](std::string_view name) {
    return style.substr(0, name.size()) == name &&
           (style.size() == name.size() || style[name.size()] == '/');
  });
}

int atoms_of(const LAMMPS &lmp, const Fix &fix)
{
  return lmp.group->dynamic[fix.igroup] ? ~0 : fix.groupbit;
}

bool overlap(const LAMMPS &lmp, int groups, int others)
{
  const int *mask = lmp.atom->mask;
  return sog2d::on_any_rank(ranks_of(lmp.world),
                            std::any_of(mask, mask + lmp.atom->nlocal, [&](int of_atom) {
                              return (of_atom & groups) && (of_atom & others);
                            }));
}

bool may_read_forces(const Compute &compute)
{
  if (is_of_family(compute.style, BLIND_COMPUTES)) return false;
  if (!is_of_family(compute.style, {"reduce", "property/atom"})) return true;
  const std::vector<std::string> inputs = keywords_of(compute);
  return inputs.empty() || std::any_of(inputs.begin(), inputs.end(), [](const std::string &word) {
           return utils::strmatch(word, "^f[xyz]$") || utils::strmatch(word, "^[cf]_");
         });
}

/// On the first rank. Only the command `info` can read them in every release.
std::string definitions_of_variables(LAMMPS *lmp)
{
  return captured([lmp](FILE *file) {
    const ScopedValue screen(lmp->screen, file);
    const std::unique_ptr<Command> info(lmp->input->command_map->at("info")(lmp));
    std::vector<std::string> words{"variables"};
    info->command(1, pointers_to(words).data());
  });
}

/// The time that remains cannot tell: it is 0 both without a limit and past one.
bool has_timeout(Timer &timer)
{
  return !captured([&](FILE *file) { timer.print_timeout(file); }).empty();
}

}  // namespace

bool is_integrated(const LAMMPS &lmp, int groups)
{
  int moved = 0;
  for (const Fix *fix : lmp.modify->get_fix_list())
    if (fix->time_integrate) moved |= atoms_of(lmp, *fix);
  return overlap(lmp, groups, moved);
}

void ForceReaders::init(int groups)
{
  look_in_every_step_ = !groups || !is_current_command(*input, "run") ||
                        may_fixes_look_at(groups) || do_variables_read_forces();
  had_forces_ = true;
}

bool ForceReaders::may_fixes_look_at(int groups) const
{
  using namespace FixConst;  // NOLINT(*-using-namespace)
  constexpr int WHEN_DUE_OR_NOT_IN_DYNAMICS = END_OF_STEP | POST_RUN | MIN_POST_FORCE;
  int seen = 0;
  for (int n = 0; n < modify->nfix; ++n) {
    const Fix &fix = *modify->fix[n];
    if (is_of_family(fix.style, SHORT_SIGHTED))
      seen |= atoms_of(*lmp, fix);
    else if (!is_of_family(fix.style, BLIND) && (modify->fmask[n] & ~WHEN_DUE_OR_NOT_IN_DYNAMICS))
      return true;
  }
  return overlap(*lmp, groups, seen);
}

// A fix may evaluate any variable in any step.
bool ForceReaders::do_variables_read_forces() const
{
  std::vector<std::string> readers{"fx", "fy", "fz", "fcm", "torque", "fmax", "fnorm"};
  for (const Compute *compute : modify->get_compute_list())
    if (may_read_forces(*compute)) readers.emplace_back(compute->id);
  for (const Fix *fix : modify->get_fix_list())
    if (is_of_family(fix->style, {"addforce", "setforce", "store/force"}))
      readers.emplace_back(fix->id);

  std::string text = definitions_of_variables(lmp);
  for (char &letter : text)
    if (!std::isalnum(static_cast<unsigned char>(letter)) && letter != '_') letter = ' ';
  bool is_read = false;
  for (const std::string &word : utils::split_words(text)) {
    const std::string name = utils::strmatch(word, "^[cfCF]_") ? word.substr(2) : word;
    is_read = is_read || std::find(readers.begin(), readers.end(), name) != readers.end();
  }
  return sog2d::on_any_rank(ranks_of(world), is_read);
}

bool ForceReaders::is_output_due() const
{
  const bigint step = update->ntimestep;
  if (update->setupflag || step == output->next || step == update->laststep) return true;
  for (int n = 0; n < modify->nfix; ++n) {
    const Fix &fix = *modify->fix[n];
    if ((modify->fmask[n] & FixConst::END_OF_STEP) && step % std::max(fix.nevery, 1) == 0 &&
        !is_of_family(fix.style, BLIND))
      return true;
  }
  return false;
}

bool ForceReaders::need_forces(bool is_tallied)
{
  constexpr int DYNAMICS = 1;
  constexpr double LONGEST_STEP = 600;  // in seconds
  // Not in init(), which a run with `pre no` skips.
  if (update->ntimestep == update->firststep + 1) has_timeout_ = has_timeout(*timer);
  had_forces_ = is_tallied || look_in_every_step_ || update->whichflag != DYNAMICS ||
                is_output_due() || (has_timeout_ && timer->get_timeout_remain() < LONGEST_STEP);
  return had_forces_;
}

}  // namespace LAMMPS_NS::SOG2D
