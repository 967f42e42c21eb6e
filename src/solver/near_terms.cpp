#include "solver/near_terms.h"

#include <algorithm>
#include <functional>
#include <optional>

#include "near/charge_curves.h"
#include "near/plain_loop.h"

namespace sog2d {
namespace {

bool scales_coulomb(const NearTerms &terms)
{
  return std::any_of(terms.short_ranges.begin(), terms.short_ranges.end(),
                     std::mem_fn(&ShortRange::scales_coulomb));
}

/// Whether one has charges on M sites that the other has on the oxygens.
bool moves_charges_of(const NearTerms &one, const NearTerms &other)
{
  const int oxygen = one.oxygen_type;
  if (oxygen == 0 || oxygen == other.oxygen_type || !other.has_coulomb()) return false;
  const auto softens = [&](const ShortRange &term) {
    return term.shape().weights == Weights::CHARGES &&
           term.reach_of(term.kinds_of_types()[oxygen]) > 0;
  };
  const std::vector<bool> &partners = other.coulomb[oxygen];
  return other.oxygen_type != 0 || std::count(partners.begin(), partners.end(), true) > 0 ||
         std::any_of(other.short_ranges.begin(), other.short_ranges.end(), softens);
}

bool overlap(const std::vector<std::vector<bool>> &a, const std::vector<std::vector<bool>> &b)
{
  for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i)
    for (std::size_t j = 0; j <= i; ++j)
      if (a[i][j] && b[i][j]) return true;
  return false;
}

/// One term in place of two, if they have one shape and no pair of types has both.
std::optional<ShortRange> united(const ShortRange &a, const ShortRange &b)
{
  if (!(a.shape() == b.shape())) return std::nullopt;
  CoefficientsOfTypes pairs = a.of_types();
  for (int i = 0; i < static_cast<int>(pairs.size()); ++i)
    for (int j = 0; j < static_cast<int>(pairs.size()); ++j) {
      if (!b.between_types(i, j).acts()) continue;
      if (pairs[i][j].acts()) return std::nullopt;
      pairs[i][j] = b.between_types(i, j);
    }
  return ShortRange(a.shape(), pairs);
}

void add_term(std::vector<ShortRange> &terms, const ShortRange &more)
{
  for (ShortRange &term : terms)
    if (std::optional<ShortRange> both = united(term, more)) {
      term = std::move(*both);
      return;
    }
  terms.push_back(more);
}

}  // namespace

NearTerms NearTerms::of_charges(int types)
{
  return {std::vector(types + 1, std::vector(types + 1, true))};
}

bool NearTerms::has_tail() const
{
  return std::any_of(short_ranges.begin(), short_ranges.end(),
                     [](const ShortRange &term) { return term.shape().dispersion_cutoff > 0; });
}

bool NearTerms::has_curves() const
{
  return std::any_of(short_ranges.begin(), short_ranges.end(),
                     [](const ShortRange &term) { return !term.curves().empty(); });
}

PairTerms NearTerms::between(Interactions all, int type_i, int type_j, double charges, double r2,
                             double coulomb_factor, double short_range_factor) const
{
  const NearTable *table = all.table;
  if (!has_coulomb() || !coulomb[type_i][type_j]) all.table = nullptr;
  PairTerms sum;
  for (const ShortRange &term : short_ranges) {
    const std::vector<int> &kinds = term.kinds_of_types();
    const Curve *curve = term.between_types(type_i, type_j).curve.get();
    if (term.shape().weights == Weights::NONE) {
      all.short_range = &term;
      sum.add(pair_terms(all, kinds[type_i], kinds[type_j], charges, r2, coulomb_factor,
                         short_range_factor));
      all.table = nullptr;
    } else if (term.shape().weights == Weights::CHARGES && curve && charges != 0) {
      const auto [force_over_r, energy] = near_field_of(*curve, *table, r2, coulomb_factor);
      sum.add(
          {all.coulomb_constant * charges * force_over_r, all.coulomb_constant * charges * energy});
    }
  }
  all.short_range = nullptr;
  if (all.table) sum.add(pair_terms(all, 0, 0, charges, r2, coulomb_factor, 0));
  return sum;
}

bool NearTerms::absorb(const NearTerms &other)
{
  if (share != other.share || scales_coulomb(*this) || scales_coulomb(other) ||
      moves_charges_of(*this, other) || moves_charges_of(other, *this) ||
      overlap(coulomb, other.coulomb))
    return false;
  if (!has_coulomb()) coulomb = other.coulomb;
  for (std::size_t i = 0; i < other.coulomb.size(); ++i)
    for (std::size_t j = 0; j < other.coulomb.size(); ++j)
      if (other.coulomb[i][j]) coulomb[i][j] = true;
  oxygen_type = std::max(oxygen_type, other.oxygen_type);
  for (const ShortRange &term : other.short_ranges) add_term(short_ranges, term);
  return true;
}

}  // namespace sog2d
