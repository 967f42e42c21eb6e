// Which of a near field's pairs go into which sum.

#include <algorithm>
#include <cmath>

#include "planning/cost_model.h"
#include "solver/near_field.h"

namespace sog2d {
namespace {

/// In proportion, if the types are mixed evenly.
double pairs_of(const ShortRange &term, const Atoms &atoms)
{
  const std::vector<double> of_kind =
      count_in_shares<double>(atoms.owned, term.kind_count(), [&](Range share, double *counts) {
        for (const std::size_t i : share) counts[term.kinds_of_types()[atoms.types[i]]] += 1;
      });
  double pairs = 0;
  for (std::size_t i = 0; i < of_kind.size(); ++i)
    for (std::size_t j = 0; j < of_kind.size(); ++j)
      pairs +=
          of_kind[i] * of_kind[j] * square(term.between(i, j).cutoff) * term.between(i, j).cutoff;
  return pairs;
}

}  // namespace

// The busiest term goes along with Coulomb's, or has a sum of its own. Each other term is a further
// subset in the sum that has its sites.
void NearField::arrange(const Atoms &atoms, const NearJob &job)
{
  const int busiest = busiest_term(atoms);
  const bool has_term = busiest != NO_TERM && prepared_[busiest].short_range().acts();
  const bool is_on_m_sites = has_coulomb() && terms_.oxygen_type != 0;
  const bool is_apart =
      has_coulomb() && has_term && (is_on_m_sites || are_two_sums_faster(atoms, job, busiest));
  for (Part *part : {&parts_[0], &parts_[1], &at_rest_}) part->subsets.clear();
  parts_[0].is_on_m_sites = is_on_m_sites;
  if (has_coulomb() || has_term) {
    add_with_coulomb(parts_[0], is_apart ? NO_TERM : busiest);
    if (is_apart) parts_[1].subsets.push_back({false, busiest});
    if (resting_groups_) add_with_coulomb(at_rest_, busiest);
  }
  for (int term = 0; term < static_cast<int>(prepared_.size()); ++term) {
    const ShortRange &short_range = prepared_[term].short_range();
    if (term == busiest || !short_range.acts()) continue;
    const Weights weights = short_range.shape().weights;
    const bool is_with_charges =
        weights == Weights::CHARGES || (!is_on_m_sites && (weights != Weights::NONE || !is_apart));
    parts_[is_with_charges ? 0 : 1].subsets.push_back({false, term});
    if (resting_groups_) at_rest_.subsets.push_back({false, term});
  }
}

void NearField::add_with_coulomb(Part &part, int term) const
{
  part.subsets.push_back({has_coulomb(), term});
  const int types = static_cast<int>(terms_.coulomb.size());
  for (int i = 1; i < types && term != NO_TERM; ++i)
    for (int j = 1; j <= i; ++j)
      if (!terms_.coulomb[i][j] && prepared_[term].short_range().between_types(i, j).acts())
        return part.subsets.push_back({false, term, true});
}

/// Of those without weights. One that only scales Coulomb's term counts too.
int NearField::busiest_term(const Atoms &atoms) const
{
  std::vector<int> terms;
  for (int term = 0; term < static_cast<int>(prepared_.size()); ++term) {
    const ShortRange &short_range = prepared_[term].short_range();
    if (short_range.scales_coulomb()) return term;
    if (short_range.acts() && short_range.shape().weights == Weights::NONE) terms.push_back(term);
  }
  if (terms.size() < 2) return terms.empty() ? NO_TERM : terms.front();
  std::vector<double> pairs(terms.size());
  for (std::size_t n = 0; n < terms.size(); ++n)
    pairs[n] = pairs_of(prepared_[terms[n]].short_range(), atoms);
  return terms[std::max_element(pairs.begin(), pairs.end()) - pairs.begin()];
}

// The atoms of each sum are taken to be mixed evenly with the charges, whose density the plan
// knows.
bool NearField::are_two_sums_faster(const Atoms &atoms, const NearJob &job, int term) const
{
  const ShortRange &short_range = prepared_[term].short_range();
  const Vec3 counts = sum_shares(atoms.owned, [&](Range share) {
    Vec3 some{};
    for (const std::size_t i : share) {
      const int kind = short_range.kinds_of_types()[atoms.types[i]];
      const bool has_term = short_range.reach_of(kind) > 0 || short_range.has_dispersion(kind);
      some[0] += atoms.q[i] != 0 ? 1 : 0;
      some[1] += has_term ? 1 : 0;
      some[2] += has_term || atoms.q[i] != 0 ? 1 : 0;
    }
    return some;
  });
  const double charged = counts[0], with_term = counts[1], with_either = counts[2];
  if (charged == 0) return true;
  const double cutoff = job.interactions.table->cutoff();
  const double reach = interactions_of({false, term}, job.interactions).cutoff();
  const auto cost = [&](double (*of_site)(double), double sites, double within) {
    return sites *
           of_site((coulomb_neighbors_ + 1) * sites / charged * std::pow(within / cutoff, 3));
  };
  return cost(cost_of_sum, charged, cutoff) + cost(cost_of_term, charged, cutoff) +
             cost(cost_of_sum, with_term, reach) + cost(cost_of_term, with_term, reach) <
         cost(cost_of_sum, with_either, std::max(cutoff, reach)) +
             cost(cost_of_term, with_either, cutoff) + cost(cost_of_term, with_either, reach);
}

void NearField::select(Part &part, const Atoms &atoms, const NearJob &job)
{
  SelectionMaker::Criteria criteria;
  for (const Subset &subset : part.subsets) {
    const ShortRange *term = interactions_of(subset, {}).short_range;
    const bool needs_charges = term && term->shape().weights == Weights::CHARGES;
    const auto rule = [&, subset, term, needs_charges](const AtomTraits &a, const AtomTraits &b) {
      if (((a.groups & resting_groups_) && (b.groups & resting_groups_)) != part.is_at_rest)
        return PairSelection::NONE;
      const bool are_charged = a.is_charged && b.is_charged;
      const bool has_term =
          term && (are_charged || !needs_charges) && term->between_types(a.type, b.type).acts();
      bool interact = has_term;
      if (subset.has_coulomb && are_charged) interact = terms_.coulomb[a.type][b.type];
      if (subset.is_remainder)
        interact = has_term && are_charged && !terms_.coulomb[a.type][b.type];
      return interact ? terms_.share : PairSelection::NONE;
    };
    criteria.subsets.push_back({rule, term ? &term->kinds_of_types() : nullptr});
  }
  criteria.groups = resting_groups_;
  criteria.taken_ghosts = job.taken_ghosts;
  criteria.sets_bonded_apart = true;
  PairSelection &selection = part.sum.new_selection();
  selection_maker_.fill(selection, atoms, criteria);
  if (part.is_on_m_sites) water_sites_.select(atoms, selection);
}

}  // namespace sog2d
