#include "solver/near_field.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "planning/cost_model.h"

namespace sog2d {
namespace {

constexpr double LARGE_CHARGE = 2;  // that tables are made for, until they have been measured

}  // namespace

void NearField::set_up()
{
  numbering_ = {}, are_tables_measured_ = false;
  precision_.note_set_up();
}

void NearField::set_terms(NearTerms terms)
{
  if (terms.coulomb != terms_.coulomb || terms.oxygen_type != terms_.oxygen_type ||
      terms.share != terms_.share || terms.short_ranges.size() != prepared_.size()) {
    are_selections_valid_ = false;
    precision_.note_change();
  }
  terms_ = std::move(terms);
  prepared_.resize(terms_.short_ranges.size());
}

void NearField::prepare(const Atoms &atoms, const NearJob &job, double error)
{
  const double of_weights =
      std::abs(job.interactions.coulomb_constant) * square(LARGE_CHARGE * unit_charge_);
  for (std::size_t n = 0; n < prepared_.size(); ++n) {
    const ShortRange &given = terms_.short_ranges[n];
    const double weight = given.shape().weights == Weights::NONE ? 1 : of_weights;
    if (prepared_[n].follow(given, job.interactions.table,
                            caution_ * SHARE_OF_ONE_TABLE * error / weight)) {
      are_selections_valid_ = false;
      precision_.note_change();
    }
  }
  if (!numbering_.advance_to(atoms.numbering) && are_selections_valid_ &&
      !selection_maker_.have_traits_changed(atoms))
    return;
  arrange(atoms, job);
  for (Part &part : parts_)
    if (!part.subsets.empty()) select(part, atoms, job);
  are_selections_valid_ = true, is_rest_selected_ = false;
}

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
  std::vector<double> of_type(atoms.type_count + 1, prepared_.size() > 1 ? 0 : 1);
  for (int i = 0; i < atoms.owned && prepared_.size() > 1; ++i) of_type[atoms.types[i]] += 1;
  int busiest = NO_TERM;
  double most = -1;
  for (int term = 0; term < static_cast<int>(prepared_.size()); ++term) {
    const ShortRange &short_range = prepared_[term].short_range();
    if (short_range.scales_coulomb()) return term;
    if (!short_range.acts() || short_range.shape().weights != Weights::NONE) continue;
    double pairs = 0;
    for (int i = 1; i <= atoms.type_count && prepared_.size() > 1; ++i)
      for (int j = 1; j <= atoms.type_count; ++j)
        pairs += of_type[i] * of_type[j] * std::pow(short_range.between_types(i, j).cutoff, 3);
    if (pairs > most) most = pairs, busiest = term;
  }
  return busiest;
}

// The atoms of each sum are taken to be mixed evenly with the charges, whose density the plan
// knows.
bool NearField::are_two_sums_faster(const Atoms &atoms, const NearJob &job, int term) const
{
  const ShortRange &short_range = prepared_[term].short_range();
  double charged = 0;
  double with_term = 0;
  double with_either = 0;
  for (int i = 0; i < atoms.owned; ++i) {
    const int kind = short_range.kinds_of_types()[atoms.types[i]];
    const bool has_term = short_range.reach_of(kind) > 0 || short_range.has_dispersion(kind);
    charged += atoms.q[i] != 0 ? 1 : 0;
    with_term += has_term ? 1 : 0;
    with_either += has_term || atoms.q[i] != 0 ? 1 : 0;
  }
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

Interactions NearField::interactions_of(const Subset &subset, Interactions all) const
{
  if (!subset.has_coulomb) all.table = nullptr;
  if (subset.term != NO_TERM)
    all.short_range = &prepared_[subset.term].short_range(),
    all.curves = prepared_[subset.term].table();
  if (!all.short_range || !(all.short_range->shape().dispersion_cutoff > 0))
    all.dispersion = nullptr;
  return all;
}

/// Gives a part the job's interactions, and returns its particles.
Particles NearField::enter(Part &part, const Atoms &atoms, const NearJob &job)
{
  part.interactions.clear();
  bool needs_charges = false;
  for (const Subset &subset : part.subsets) {
    part.interactions.push_back(interactions_of(subset, job.interactions));
    needs_charges |= subset.has_coulomb || part.interactions.back().weights() != Weights::NONE;
  }
  return {part.is_on_m_sites ? water_sites_.positions(atoms) : atoms.x,
          needs_charges ? atoms.q : nullptr, job.oscillators};
}

PairTotals NearField::add(Part &part, const Atoms &atoms, const NearJob &job,
                          const AtomOutput &output, Precision precision)
{
  if (atoms.owned == 0 || part.subsets.empty()) return {};
  const Particles particles = enter(part, atoms, job);
  const PairTotals totals =
      part.sum.add(part.interactions, particles,
                   part.is_on_m_sites ? water_sites_.output_like(output) : output, precision);
  if (part.is_on_m_sites) broken_oxygen_ = water_sites_.share_out(atoms, output);
  for (std::size_t n = 0; n < part.subsets.size(); ++n)
    if (part.sum.was_table_too_coarse(n)) prepared_[part.subsets[n].term].refine_table();
  return totals;
}

/// Returns the RMS error of the forces of all ranks. A rank on which it is too large mends that.
double NearField::measure_tables(const Atoms &atoms, const NearJob &job,
                                 const PrecisionRequest &request)
{
  const auto measure = [&] {
    double sum = 0;
    for (Part &part : parts_) {
      if (atoms.owned == 0 || part.subsets.empty()) continue;
      const Particles particles = enter(part, atoms, job);
      sum += part.sum.table_error2(part.interactions, particles);
    }
    return sum;
  };
  struct {
    double error2, atoms;
  } sums{measure(), static_cast<double>(atoms.owned)};
  const double allowed2 = sums.atoms * square(SHARE_OF_TABLES * request.error);
  for (int attempt = 0; attempt < 3 && sums.error2 > allowed2; ++attempt) {
    caution_ *= std::sqrt(allowed2 / sums.error2) / 2;
    prepare(atoms, job, request.error);
    sums.error2 = measure();
  }
  sum_over_ranks(request.comm, &sums);
  return std::sqrt(sums.error2 / std::max(sums.atoms, 1.0));
}

PairTotals NearField::compute(const Atoms &atoms, const NearJob &job, int resting_groups,
                              const PrecisionRequest &request, Rounding &rounding)
{
  resting_groups_ = resting_groups, broken_oxygen_ = 0;
  prepare(atoms, job, request.error);
  if (!std::exchange(are_tables_measured_, true) && terms_.has_curves())
    rounding.of_tables =
        std::hypot(rounding.of_tables.value_or(0), measure_tables(atoms, job, request));

  const auto add_moving = [&](const AtomOutput &output, Precision precision) {
    PairTotals totals;
    for (Part &part : parts_) totals.add(add(part, atoms, job, output, precision));
    return totals;
  };
  const Precision precision = precision_.choose(
      request, [&](Precision trial, double *forces) { add_moving({forces}, trial); }, rounding);
  PairTotals totals = add_moving(job.output, precision);
  precision_.note_forces({job.output.forces, std::size_t{3} * atoms.owned});

  // Atoms of a solid may be far closer than their sigma. Such forces cancel only in double
  // precision.
  const bool takes_rest = !at_rest_.subsets.empty() && job.includes_resting;
  if (takes_rest) {
    if (!std::exchange(is_rest_selected_, true)) select(at_rest_, atoms, job);
    totals.add(add(at_rest_, atoms, job, job.output, Precision::DOUBLE));
  }

  for (Part *part : {&parts_[0], &parts_[1], &at_rest_})
    if (job.listener && atoms.owned > 0 && !part->subsets.empty() &&
        (takes_rest || !part->is_at_rest)) {
      const Particles particles = enter(*part, atoms, job);
      part->sum.tell(part->interactions, particles, job.listener);
    }
  return totals;
}

std::size_t NearField::listed_pairs() const
{
  std::size_t count = 0;
  for (const Part &part : parts_)
    if (!part.subsets.empty()) count += part.sum.pair_count();
  return count;
}

std::size_t NearField::bytes() const
{
  std::size_t sum = parts_[0].sum.bytes() + parts_[1].sum.bytes() + at_rest_.sum.bytes() +
                    selection_maker_.bytes() + water_sites_.bytes();
  for (const PreparedTerm &term : prepared_) sum += term.bytes();
  return sum;
}

}  // namespace sog2d
