#include "solver/near_field.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "planning/cost_model.h"

namespace sog2d {
namespace {

/// Whether selections made for one short-range term hold for the other.
bool pairs_alike(const ShortRange &a, const ShortRange &b)
{
  if (a.kinds_of_types() != b.kinds_of_types()) return false;
  for (std::size_t i = 0; i < a.kind_count(); ++i)
    for (std::size_t j = 0; j < i + 1; ++j)
      if (a.between(i, j).cutoff != b.between(i, j).cutoff ||
          a.between(i, j).acts() != b.between(i, j).acts())
        return false;
  return a.scales_coulomb() == b.scales_coulomb();
}

}  // namespace

void NearField::set_up()
{
  numbering_ = {};
  precision_.note_set_up();
}

void NearField::set_terms(NearTerms terms)
{
  if (!pairs_alike(terms.short_range, terms_.short_range)) {
    are_selections_valid_ = false;
    precision_.note_change();
  }
  terms_ = std::move(terms);
}

void NearField::keep_selections(const Atoms &atoms, const NearJob &job)
{
  if (!numbering_.advance_to(atoms.numbering) && are_selections_valid_ &&
      !selection_maker_.have_traits_changed(atoms))
    return;
  const bool has_short_range = terms_.short_range.acts();
  const bool are_apart = terms_.has_coulomb && has_short_range &&
                         (terms_.is_on_m_sites || are_two_sums_faster(atoms, job));
  parts_[0].has_coulomb = terms_.has_coulomb;
  parts_[0].has_short_range = has_short_range && !are_apart;
  parts_[1].has_short_range = are_apart;
  for (Part &part : parts_)
    if (part.has_coulomb || part.has_short_range) select(part, atoms, job);
  are_selections_valid_ = true;
  at_rest_.has_coulomb = terms_.has_coulomb && resting_groups_;
  at_rest_.has_short_range = has_short_range && resting_groups_;
  is_rest_selected_ = false;
}

// The atoms of each sum are taken to be mixed evenly with the charges, whose density the plan
// knows.
bool NearField::are_two_sums_faster(const Atoms &atoms, const NearJob &job) const
{
  const ShortRange &term = terms_.short_range;
  double charged = 0;
  double with_term = 0;
  double with_either = 0;
  for (int i = 0; i < atoms.owned; ++i) {
    const int kind = term.kinds_of_types()[atoms.types[i]];
    const bool has_term = term.reach_of(kind) > 0 || term.has_dispersion(kind);
    charged += atoms.q[i] != 0 ? 1 : 0;
    with_term += has_term ? 1 : 0;
    with_either += has_term || atoms.q[i] != 0 ? 1 : 0;
  }
  if (charged == 0) return true;
  const double cutoff = job.interactions.table->cutoff();
  const double reach = interactions(job.interactions, false, true).cutoff();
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
  const ShortRange &term = terms_.short_range;
  const std::vector<int> &kinds = term.kinds_of_types();
  SelectionMaker::Criteria criteria;
  criteria.groups = resting_groups_;
  criteria.rule = [&](const AtomTraits &a, const AtomTraits &b) {
    if (((a.groups & criteria.groups) && (b.groups & criteria.groups)) != part.is_at_rest)
      return PairSelection::NONE;
    const bool interact = (part.has_coulomb && a.is_charged && b.is_charged) ||
                          (part.has_short_range && term.between_types(a.type, b.type).acts());
    return interact ? terms_.served[a.type][b.type] : PairSelection::NONE;
  };
  criteria.kinds_of_types = &kinds;
  criteria.taken_ghosts = job.taken_ghosts;
  criteria.sets_bonded_apart = true;
  PairSelection &selection = part.sum.new_selection();
  selection_maker_.fill(selection, atoms, criteria);
  if (is_on_m_sites(part)) water_sites_.select(atoms, selection);
}

Interactions NearField::interactions(Interactions all, bool coulomb, bool short_range) const
{
  if (!coulomb) all.table = nullptr;
  if (short_range || terms_.short_range.scales_coulomb()) all.short_range = &terms_.short_range;
  if (!short_range) all.dispersion = nullptr;
  return all;
}

bool NearField::is_on_m_sites(const Part &part) const
{
  return part.has_coulomb && terms_.is_on_m_sites && !part.is_at_rest;
}

Particles NearField::particles_of(const Part &part, const Atoms &atoms)
{
  if (is_on_m_sites(part)) return {water_sites_.positions(atoms), atoms.q};
  return {atoms.x, part.has_coulomb ? atoms.q : nullptr};
}

PairTotals NearField::add(Part &part, const Atoms &atoms, const Interactions &all,
                          const AtomOutput &output, Precision precision)
{
  if (atoms.owned == 0 || (!part.has_coulomb && !part.has_short_range)) return {};
  const bool on_m_sites = is_on_m_sites(part);
  const Particles particles = particles_of(part, atoms);
  const PairTotals totals =
      part.sum.add(interactions(all, part.has_coulomb, part.has_short_range), particles,
                   on_m_sites ? water_sites_.output_like(output) : output, precision);
  if (on_m_sites) broken_oxygen_ = water_sites_.share_out(atoms, output);
  return totals;
}

PairTotals NearField::compute(const Atoms &atoms, const NearJob &job, int resting_groups,
                              const PrecisionRequest &request, Rounding &rounding)
{
  resting_groups_ = resting_groups, broken_oxygen_ = 0;
  keep_selections(atoms, job);
  const auto add_moving = [&](const AtomOutput &output, Precision precision) {
    PairTotals totals;
    for (Part &part : parts_) totals.add(add(part, atoms, job.interactions, output, precision));
    return totals;
  };
  const Precision precision = precision_.choose(
      request, [&](Precision trial, double *forces) { add_moving({forces}, trial); }, rounding);
  PairTotals totals = add_moving(job.output, precision);
  precision_.note_forces({job.output.forces, std::size_t{3} * atoms.owned});

  // Atoms of a solid may be far closer than their sigma. Such forces cancel only in double
  // precision.
  if (resting_groups_ && job.includes_resting) {
    if (!std::exchange(is_rest_selected_, true)) select(at_rest_, atoms, job);
    totals.add(add(at_rest_, atoms, job.interactions, job.output, Precision::DOUBLE));
  }

  for (Part *part : {&parts_[0], &parts_[1], &at_rest_})
    if (job.listener && atoms.owned > 0)
      part->sum.tell(interactions(job.interactions, part->has_coulomb, part->has_short_range),
                     particles_of(*part, atoms), job.listener);
  return totals;
}

std::size_t NearField::listed_pairs() const
{
  std::size_t count = 0;
  for (const Part &part : parts_)
    if (part.has_coulomb || part.has_short_range) count += part.sum.pair_count();
  return count;
}

std::size_t NearField::bytes() const
{
  return parts_[0].sum.bytes() + parts_[1].sum.bytes() + at_rest_.sum.bytes() +
         selection_maker_.bytes() + water_sites_.bytes();
}

}  // namespace sog2d
