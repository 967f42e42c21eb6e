#include "pair/shared_sums.h"

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>

#include "compute.h"
#include "host/commands.h"
#include "host/hybrid.h"
#include "host/run_state.h"
#include "modify.h"

namespace LAMMPS_NS::SOG2D {
namespace {

bool may_read_sub_style(const Compute *compute)
{
  if (!utils::strmatch(compute->style, "^pressure"))
    return utils::strmatch(compute->style, "^pair$") || utils::strmatch(compute->style, "^ti$") ||
           utils::strmatch(compute->style, "/tally$");
  const std::vector<std::string> keywords = keywords_of(*compute);
  if (keywords.empty()) return compute->id != std::string_view("thermo_press");
  return std::count(keywords.begin(), keywords.end(), "pair/hybrid") > 0;
}

bool have_same_factors(const sog2d::Interactions &a, const sog2d::Interactions &b)
{
  return a.coulomb_constant == b.coulomb_constant && a.bonded_coulomb == b.bonded_coulomb &&
         a.bonded_short_range == b.bonded_short_range;
}

}  // namespace

bool may_share_sums(const LAMMPS &lmp)
{
  const std::vector<Compute *> &computes = lmp.modify->get_compute_list();
  // Fix mdi/qmmm has one sub-style compute by itself.
  return !is_hybrid(*lmp.force, "/scaled") && !run_state_of(lmp).has_substeps &&
         lmp.modify->get_fix_by_style("^mdi/qmmm").empty() &&
         std::none_of(computes.begin(), computes.end(), may_read_sub_style);
}

void SharedSums::set_up()
{
  for (Sum &sum : sums_) sum.near_field.set_up();
}

std::deque<SharedSums::Sum> &SharedSums::for_members(const std::vector<Member> &members)
{
  const auto is_same = [](const Member &a, const Member &b) {
    return a.terms == b.terms && a.revision == b.revision &&
           have_same_factors(a.interactions, b.interactions);
  };
  if (std::equal(members.begin(), members.end(), members_.begin(), members_.end(), is_same))
    return sums_;

  std::vector<std::pair<sog2d::NearTerms, sog2d::Interactions>> groups;
  for (const Member &member : members) {
    bool is_absorbed = false;
    for (auto &[terms, interactions] : groups)
      if (!is_absorbed && have_same_factors(interactions, member.interactions))
        is_absorbed = terms.absorb(*member.terms);
    if (!is_absorbed) groups.emplace_back(*member.terms, member.interactions);
  }
  sums_.resize(groups.size());
  for (std::size_t n = 0; n < groups.size(); ++n) {
    sums_[n].near_field.set_terms(std::move(groups[n].first));
    sums_[n].interactions = groups[n].second;
  }
  members_ = members;
  return sums_;
}

std::size_t SharedSums::listed_pairs() const
{
  std::size_t count = 0;
  for (const Sum &sum : sums_) count += sum.near_field.listed_pairs();
  return count;
}

std::size_t SharedSums::bytes() const
{
  std::size_t count = 0;
  for (const Sum &sum : sums_) count += sum.near_field.bytes();
  return count;
}

}  // namespace LAMMPS_NS::SOG2D
