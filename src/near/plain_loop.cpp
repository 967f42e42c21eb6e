#include "near/plain_loop.h"

#include <cmath>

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
  return one_lane_term(shape, pair, r2);
}

namespace {

/// A pair's near field is a share of its law, less the far field.
struct Split {
  double share;
  RadialValue far;
};

[[gnu::always_inline]] inline Split split(const NearTable &table, double r2, double bonded_factor,
                                          double bonded_cutoff)
{
  const double factor = r2 < square(bonded_cutoff) ? bonded_factor : 1;
  return r2 < table.cutoff2() ? Split{factor, table.at(r2)} : Split{factor - 1, {0, 0}};
}

// Inlined, so that no energy is computed where none is used.
[[gnu::always_inline]] inline PairTerms evaluate(const Interactions &interactions, int kind_i,
                                                 int kind_j, double charges, double r2,
                                                 double coulomb_factor, double short_range_factor)
{
  const ShortRange *short_range = interactions.short_range;
  PairTerms terms;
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

}  // namespace

PairTerms pair_terms(const Interactions &interactions, int kind_i, int kind_j, double charges,
                     double r2, double coulomb_factor, double short_range_factor)
{
  return evaluate(interactions, kind_i, kind_j, charges, r2, coulomb_factor, short_range_factor);
}

inline Vec3 PlainLoop::offset_between(std::size_t i, std::size_t j) const
{
  const double *x = particles_.x;
  return {x[3 * i] - x[3 * j], x[3 * i + 1] - x[3 * j + 1], x[3 * i + 2] - x[3 * j + 2]};
}

[[gnu::always_inline]] inline PairTerms PlainLoop::terms_of(int i, int j, int level,
                                                            const Vec3 &offset) const
{
  return evaluate(interactions_, selection_.kind_of(i), selection_.kind_of(j),
                  interactions_.table ? particles_.q[i] * particles_.q[j] : 0,
                  square(offset[0]) + square(offset[1]) + square(offset[2]),
                  interactions_.bonded_coulomb[level], interactions_.bonded_short_range[level]);
}

template <bool TALLIES>
[[gnu::always_inline]] inline void PlainLoop::add(int i, int j, int level, const AtomOutput &output,
                                                  PairTotals &totals) const
{
  const Vec3 d = offset_between(i, j);
  const PairTerms terms = terms_of(i, j, level, d);
  const double f = terms.force_over_r;
  const bool is_shared =
      selection_.ghosts_are_shared && static_cast<std::size_t>(j) >= selection_.owned;
  for (int c = 0; c < 3; ++c) output.forces[std::size_t{3} * i + c] += f * d[c];
  for (int c = 0; c < 3 && !is_shared; ++c) output.forces[std::size_t{3} * j + c] -= f * d[c];
  if (!TALLIES) return;

  const Virial virial{f * d[0] * d[0], f * d[1] * d[1], f * d[2] * d[2],
                      f * d[0] * d[1], f * d[0] * d[2], f * d[1] * d[2]};
  totals.add({terms.coulomb_energy, terms.short_range_energy, virial}, is_shared ? 0.5 : 1);
  const auto give_half = [&](std::size_t site) {
    if (output.energies)
      output.energies[site] += (terms.coulomb_energy + terms.short_range_energy) / 2;
    for (int c = 0; c < 6 && output.virials; ++c) output.virials[6 * site + c] += virial[c] / 2;
  };
  give_half(i);
  if (!is_shared) give_half(j);
}

PairTotals PlainLoop::add_bonded(const AtomOutput &output) const
{
  PairTotals totals;
  if (output.wants_energy || output.wants_virial || output.energies || output.virials)
    for (const auto &[i, j, level] : list_.bonded) add<true>(i, j, level, output, totals);
  else
    for (const auto &[i, j, level] : list_.bonded) add<false>(i, j, level, output, totals);
  return totals;
}

PairTotals PlainLoop::add_unbonded(const AtomOutput &output) const
{
  PairTotals totals;
  list_.for_each_pair([&](int i, int j) { add<true>(i, j, 0, output, totals); });
  return totals;
}

void PlainLoop::tell(const PairListener &listener) const
{
  const auto tell_of = [&](int i, int j, int level) {
    const Vec3 offset = offset_between(i, j);
    const PairTerms terms = terms_of(i, j, level, offset);
    if (terms.force_over_r != 0 || terms.coulomb_energy != 0 || terms.short_range_energy != 0)
      listener(i, j, terms, offset);
  };
  for (const auto &[i, j, level] : list_.bonded) tell_of(i, j, level);
  list_.for_each_pair([&](int i, int j) { tell_of(i, j, 0); });
}

}  // namespace sog2d
