#include "kspace/pair_load.h"

#include <algorithm>
#include <string>
#include <vector>

#include "atom.h"
#include "host/commands.h"
#include "host/compat.h"
#include "host/hybrid.h"
#include "host/words.h"
#include "modify.h"
#include "neigh_list.h"
#include "pair/pair_sog.h"

namespace LAMMPS_NS::SOG2D {
namespace {

char **command_of_compute()
{
  static std::vector<std::string> words{"sog2d", "all", "sog2d/load"};
  static std::vector<char *> pointers = pointers_to(words);
  return pointers.data();
}

// A list makes LAMMPS bin the whole box, which may be vast, so none is asked for in vain.
bool may_weigh_neighbors(const Fix *balance)
{
  const std::vector<std::string> keywords = keywords_of(*balance);
  return keywords.empty() || std::count(keywords.begin(), keywords.end(), "neigh") > 0;
}

}  // namespace

PairLoad::PairLoad(LAMMPS *lmp) : Compute(lmp, 3, command_of_compute()) {}

void PairLoad::offer()
{
  const std::vector<Fix *> fixes = modify->get_fix_by_style("^balance");
  const bool is_balancing = is_current_command(*input, "balance") ||
                            std::any_of(fixes.begin(), fixes.end(), may_weigh_neighbors);
  const std::vector<SubStyle> styles = sub_styles(*force);
  const auto is_ours = [](const SubStyle &sub) { return dynamic_cast<PairSOG *>(sub.pair); };
  if (!is_balancing || std::none_of(styles.begin(), styles.end(), is_ours)) {
    list_ = nullptr;
    return;
  }
  numbering_ = {};
  pairs_ = count_pairs();
  // A list for finite sizes is no use to others, so LAMMPS will not build it for them to copy.
  neighbor->add_request(static_cast<Compute *>(this),
                        NeighConst::REQ_OCCASIONAL | NeighConst::REQ_SIZE);
}

void PairLoad::init_list(int /*which*/, NeighList *given)
{
  list_ = given;
  publish();
}

void PairLoad::update()
{
  if (!list_ || !numbering_.advance_to(numbering_of(*neighbor))) return;
  pairs_ = count_pairs();
  publish();
}

bigint PairLoad::count_pairs() const
{
  bigint count = 0;
  for (const auto &[pair, name] : sub_styles(*force)) {
    bigint of_style = 0;
    for (int n = 0; pair->list && n < pair->list->inum; ++n)
      of_style += pair->list->numneigh[pair->list->ilist[n]];
    // Ours have one of LAMMPS's lists too, for rRESPA or from a run of the stock solver.
    const auto *ours = dynamic_cast<PairSOG *>(pair);
    count += ours && of_style == 0 ? static_cast<bigint>(ours->listed_pairs()) : of_style;
  }
  return count;
}

// Some fixes edit the owned atoms' rows in every list. Those stay empty, and the last has the
// count.
void PairLoad::publish()
{
  if (list_->copy || atom->nmax <= atom->nlocal) return;
  list_->grow(atom->nmax, atom->nmax);
  std::fill_n(list_->numneigh, atom->nmax, 0);
  list_->inum = 1;
  list_->ilist[0] = atom->nmax - 1;
  list_->numneigh[atom->nmax - 1] = static_cast<int>(std::min<bigint>(pairs_, MAXSMALLINT));
}

}  // namespace LAMMPS_NS::SOG2D
