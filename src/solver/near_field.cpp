// An evaluation of a near field.

#include "solver/near_field.h"

#include <algorithm>
#include <cmath>
#include <utility>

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

Interactions NearField::interactions_of(const Subset &subset, Interactions all) const
{
  if (!subset.has_coulomb) all.table = nullptr;
  if (subset.term != NO_TERM) {
    all.short_range = &prepared_[subset.term].short_range();
    all.curves = prepared_[subset.term].table();
  }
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
    for (PreparedTerm &term : prepared_)
      if (term.table()) term.refine_table();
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
  if (terms_.has_curves() && !std::exchange(are_tables_measured_, true))
    rounding.of_tables =
        std::hypot(rounding.of_tables.value_or(0), measure_tables(atoms, job, request));

  const auto add_moving = [&](const AtomOutput &output, Precision precision) {
    PairTotals totals;
    for (Part &part : parts_) totals.add(add(part, atoms, job, output, precision));
    return totals;
  };
  // The plain loop's pairs round far less than the kernel's, and so cannot vouch for those.
  const auto try_out = [&](Precision trial, double *forces) {
    if (!add_moving({forces}, trial).has_kernel_pairs) std::fill_n(forces, 3 * request.count, 0);
  };
  const Precision precision = precision_.choose(request, std::cref(try_out), rounding);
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
