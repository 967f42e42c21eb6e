#include "near/plain_loop.h"

#include <algorithm>
#include <cmath>
#include <type_traits>

#include "support/vector_targets.h"
// The terms are taken with one lane, for the plainest instruction set.
#include "near/terms-inl.h"

namespace sog2d {
namespace {

// On ARM even Highway's plainest instruction set is more than the compiler's own.
HWY_ATTR TermValue one_lane_term(const TermShape &shape, const Coefficients &pair, double r2)
{
  namespace hn = hwy::HWY_NAMESPACE;
  using One = hn::CappedTag<double, 1>;
  TermValue value;
  HWY_NAMESPACE::with_term<One>(shape, [&](const auto &term) HWY_ATTR {
    hn::Vec<One> c[Coefficients::MOST];
    for (std::size_t n = 0; n < Coefficients::MOST; ++n) c[n] = hn::Set(One(), pair.c[n]);
    const auto [force_over_r, energy] = term(hn::Set(One(), r2), c);
    value = {hn::GetLane(force_over_r), hn::GetLane(energy)};
  });
  return value;
}

}  // namespace

TermValue unshifted_term(const TermShape &shape, const Coefficients &pair, double r2)
{
  if (pair.curve) return pair.curve->at(std::min(r2, pair.curve->highest2()), 1);
  return one_lane_term(shape, pair, r2);
}

namespace {

/// A pair's near field is a share of its law, less the far field.
struct Split {
  double share;
  RadialValue far;
};

Split split(const NearTable &table, double r2, double bonded_factor, double bonded_cutoff)
{
  const double factor = r2 < square(bonded_cutoff) ? bonded_factor : 1;
  return r2 < table.cutoff2() ? Split{factor, table.at(r2)} : Split{factor - 1, {0, 0}};
}

/// Adds the results of pairs to a thread's sums. It holds copies, which no store can change.
template <typename Real, bool TALLIES>
class Giver {
 public:
  Giver(const PairTask<Real> &task, bool are_ghosts_shared)
      : loads_(task.sums.loads.data()),
        tallies_{task.sums.tallies[0].data(), task.sums.tallies[1].data()},
        has_tallies_(task.output.energies != nullptr || task.output.virials != nullptr),
        per_tick_(1 / task.sites.tick),
        first_shared_(CLUSTER * (are_ghosts_shared ? task.list.owned_clusters
                                                   : task.list.grid.clusters.size()))
  {
  }

  [[gnu::always_inline]] void give(std::size_t slot_i, std::size_t slot_j, const Vec3 &d,
                                   const PairTerms &terms)
  {
    const std::size_t i = PackedSites<Real>::index_of(slot_i),
                      j = PackedSites<Real>::index_of(slot_j);
    const Vec3 f{terms.force_over_r * d[0], terms.force_over_r * d[1], terms.force_over_r * d[2]};
    for (std::size_t c = 0; c < 3; ++c) {
      const auto load = static_cast<Real>(per_tick_ * f[c]);
      loads_[i + c * CLUSTER] -= load, loads_[j + c * CLUSTER] += load;
    }
    if (!TALLIES) return;

    const Virial virial{f[0] * d[0], f[1] * d[1], f[2] * d[2],
                        f[0] * d[1], f[0] * d[2], f[1] * d[2]};
    totals.add({terms.coulomb_energy, terms.short_range_energy, virial},
               slot_j >= first_shared_ ? 0.5 : 1);
    if (!has_tallies_) return;
    for (const std::size_t at : {i, j}) {
      tallies_[0][at + PackedSites<Real>::LAST] += terms.coulomb_energy + terms.short_range_energy;
      for (std::size_t c = 0; c < 6; ++c)
        tallies_[c / 3][at + c % 3 * CLUSTER] += square(per_tick_) * virial[c];
    }
  }

  PairTotals totals;

 private:
  Real *loads_;
  std::array<Real *, 2> tallies_;
  bool has_tallies_;
  double per_tick_;
  std::size_t first_shared_;
};

}  // namespace

PairTerms pair_terms(const Interactions &interactions, int kind_i, int kind_j, double charges,
                     double r2, double coulomb_factor, double short_range_factor)
{
  const ShortRange *short_range = interactions.short_range;
  PairTerms terms;
  if (interactions.weights() != Weights::NONE) {
    const Curve *curve = short_range->between(kind_i, kind_j).curve.get();
    if (!curve || charges == 0 || !(r2 < square(curve->cutoff))) return terms;
    const auto [force_over_r, energy] = curve->at(r2, coulomb_factor);
    charges *= interactions.coulomb_constant;
    return {charges * force_over_r, charges * energy};
  }
  if (interactions.table && charges != 0) {
    const auto [share, far] =
        split(*interactions.table, r2, coulomb_factor, interactions.bonded_cutoff);
    const double bare = share == 0 ? 0 : share / (r2 * std::sqrt(r2));
    charges *= interactions.coulomb_constant;
    if (short_range && short_range->scales_coulomb())
      charges *= short_range->between(kind_i, kind_j).coulomb_scale;
    terms.force_over_r = charges * (bare + far.slope_over_r);
    terms.coulomb_energy = charges * (bare * r2 - far.value);
  }
  if (!short_range || (short_range_factor == 0 && !interactions.dispersion)) return terms;
  const Coefficients &pair = short_range->between(kind_i, kind_j);
  if (interactions.dispersion && pair.dispersion != 0) {
    const auto [share, far] = split(*interactions.dispersion, r2, short_range_factor,
                                    short_range->shape().dispersion_cutoff);
    const RadialValue whole = share == 0 ? RadialValue{0, 0} : bare(Law::DISPERSION, r2);
    terms.force_over_r += pair.dispersion * (share * whole.slope_over_r - far.slope_over_r);
    terms.short_range_energy = pair.dispersion * (far.value - share * whole.value);
  }
  if (short_range_factor != 0 && r2 < square(pair.cutoff)) {
    const auto [force_over_r, energy] = unshifted_term(short_range->shape(), pair, r2);
    const double offset = short_range->offset_between(kind_i, kind_j);
    terms.force_over_r += short_range_factor * force_over_r;
    terms.short_range_energy += short_range_factor * (energy - offset);
  }
  return terms;
}

inline Vec3 PlainLoop::offset_between(std::size_t i, std::size_t j) const
{
  const double *x = particles_.x;
  return {x[3 * i] - x[3 * j], x[3 * i + 1] - x[3 * j + 1], x[3 * i + 2] - x[3 * j + 2]};
}

inline double PlainLoop::charges_of(int i, int j, int level) const
{
  const Weights weights = interactions_.weights();
  if (weights == Weights::NONE) return interactions_.table ? particles_.q[i] * particles_.q[j] : 0;
  // Nothing is damped within an oscillator.
  if (const Oscillator *all = particles_.oscillators;
      weights != Weights::CHARGES && level > 0 && all[i].particle == all[j].particle)
    return 0;
  const auto a = particles_.weights_of(i, weights), b = particles_.weights_of(j, weights);
  return a[0] * b[1] + a[1] * b[0];
}

PairTerms PlainLoop::terms_of(int i, int j, int level, const Vec3 &offset) const
{
  return pair_terms(interactions_, selection_.kind_of(i, subset_), selection_.kind_of(j, subset_),
                    charges_of(i, j, level),
                    square(offset[0]) + square(offset[1]) + square(offset[2]),
                    interactions_.bonded_coulomb[level], interactions_.bonded_short_range[level]);
}

// Most bonded pairs have nothing but Coulomb's far field to take back. That is found for several at
// once, so that their chains of dependent steps overlap.
template <bool ENERGY, typename Giver>
void PlainLoop::give_bonded(Span<const PairList::BondedPair> bonded, Giver &given) const
{
  constexpr std::size_t AT_ONCE = 8;
  const NearTable *table = interactions_.table;
  const bool is_plain = table && !interactions_.dispersion &&
                        !(interactions_.short_range && interactions_.short_range->scales_coulomb());
  std::array<double, 4> excluded_within2{};  // by level
  for (std::size_t level = 0; level < excluded_within2.size() && is_plain; ++level)
    if (interactions_.bonded_coulomb[level] == 0 && interactions_.bonded_short_range[level] == 0)
      excluded_within2[level] = std::min(table->cutoff2(), square(interactions_.bonded_cutoff));

  Giver giver = given;
  const double constant = interactions_.coulomb_constant, *q = particles_.q;
  for (std::size_t first = 0; first < bonded.size(); first += AT_ONCE) {
    const PairList::BondedPair *pairs = &bonded[first];
    const std::size_t count = std::min(AT_ONCE, bonded.size() - first);
    std::array<Vec3, AT_ONCE> offsets;
    std::array<double, AT_ONCE> r2{}, slopes{}, values{};
    for (std::size_t n = 0; n < count; ++n)
      offsets[n] = offset_between(pairs[n].i, pairs[n].j), r2[n] = dot(offsets[n], offsets[n]);
    if (is_plain) slopes = table->at(table->slope_coefficients(), r2);
    if (is_plain && ENERGY) values = table->at(table->value_coefficients(), r2);
    for (std::size_t n = 0; n < count; ++n) {
      const auto [slot_i, slot_j, i, j, level] = pairs[n];
      if (r2[n] < excluded_within2[level]) {
        const double charges = constant * q[i] * q[j];
        giver.give(slot_i, slot_j, offsets[n], {charges * slopes[n], -charges * values[n]});
      } else {
        giver.give(slot_i, slot_j, offsets[n], terms_of(i, j, level, offsets[n]));
      }
    }
  }
  given.totals = giver.totals;
}

template <typename Real>
PairTotals PlainLoop::add_bonded(const PairTask<Real> &task) const
{
  const auto sum = [&](auto tallies, auto energy) {
    Giver<Real, tallies()> giver(task, selection_.ghosts_are_shared);
    for (const PairList::Section &section : list_.subsets[subset_])
      give_bonded<energy()>(section.bonded_of(task.clusters), giver);
    return giver.totals;
  };
  const AtomOutput &output = task.output;
  if (output.wants_energy || output.energies) return sum(std::true_type(), std::true_type());
  if (output.wants_virial || output.virials) return sum(std::true_type(), std::false_type());
  return sum(std::false_type(), std::false_type());
}

template <typename Real>
PairTotals PlainLoop::add_unbonded(const PairTask<Real> &task) const
{
  Giver<Real, true> giver(task, selection_.ghosts_are_shared);
  list_.for_each_pair(subset_, task.clusters, [&](std::size_t slot_i, std::size_t slot_j) {
    const int i = list_.grid.site_in(slot_i), j = list_.grid.site_in(slot_j);
    const Vec3 offset = offset_between(i, j);
    giver.give(slot_i, slot_j, offset, terms_of(i, j, 0, offset));
  });
  return giver.totals;
}

template PairTotals PlainLoop::add_bonded(const PairTask<float> &) const;
template PairTotals PlainLoop::add_bonded(const PairTask<double> &) const;
template PairTotals PlainLoop::add_unbonded(const PairTask<float> &) const;
template PairTotals PlainLoop::add_unbonded(const PairTask<double> &) const;

void PlainLoop::tell(const PairListener &listener) const
{
  const auto tell_of = [&](int i, int j, int level) {
    const Vec3 offset = offset_between(i, j);
    const PairTerms terms = terms_of(i, j, level, offset);
    if (terms.force_over_r != 0 || terms.coulomb_energy != 0 || terms.short_range_energy != 0)
      listener(i, j, terms, offset);
  };
  for (const PairList::Section &section : list_.subsets[subset_])
    for (const PairList::BondedPair &pair : section.bonded) tell_of(pair.i, pair.j, pair.level);
  list_.for_each_pair_of_sites(subset_, [&](int i, int j) { tell_of(i, j, 0); });
}

double PlainLoop::table_error2() const
{
  constexpr std::size_t SAMPLED_ENTRIES = 1000;
  const std::size_t stride = (list_.entry_count(subset_) / SAMPLED_ENTRIES) | 1U;
  const ShortRange &term = *interactions_.short_range;
  double sum = 0;
  const auto measure = [&](int i, int j) {
    const std::size_t kind_i = selection_.kind_of(i, subset_),
                      kind_j = selection_.kind_of(j, subset_);
    const Coefficients &pair = term.between(kind_i, kind_j);
    const Vec3 offset = offset_between(i, j);
    const double r2 = dot(offset, offset);
    if (!pair.curve || !(r2 < pair.curve->highest2())) return;
    const double weight = interactions_.weights() == Weights::NONE
                              ? 1
                              : interactions_.coulomb_constant * charges_of(i, j, 0);
    const std::size_t row = term.row_between(kind_i, kind_j);
    const double found = r2 < square(pair.cutoff) ? interactions_.curves->force_over_r(row, r2) : 0;
    const double error2 = square(weight * (found - pair.curve->at(r2, 1).force_over_r)) * r2;
    if (std::isfinite(error2)) sum += 2 * error2;
  };
  list_.for_each_pair_of_sites(subset_, measure, stride);
  return sum * static_cast<double>(stride);
}

}  // namespace sog2d
