#include "near/prepared_term.h"

#include <map>
#include <utility>

#include "near/charge_curves.h"

namespace sog2d {
namespace {

/// Whether selections made for one term hold for the other.
bool pairs_alike(const ShortRange &a, const ShortRange &b)
{
  if (a.kinds_of_types() != b.kinds_of_types()) return false;
  for (std::size_t i = 0; i < a.kind_count(); ++i)
    for (std::size_t j = 0; j <= i; ++j)
      if (a.between(i, j).acts() != b.between(i, j).acts()) return false;
  return a.scales_coulomb() == b.scales_coulomb() && a.shape().weights == b.shape().weights;
}

}  // namespace

bool PreparedTerm::follow(const ShortRange &given, const NearTable *coulomb, double error)
{
  const bool has_curves = !given.curves().empty();
  const bool is_new_splitting =
      has_curves && given.shape().weights == Weights::CHARGES && !(coulomb_ == *coulomb);
  if (given.serial() == given_serial_ && !is_new_splitting && (!has_curves || error == error_)) {
    if (is_table_stale_) fill_table();
    return false;
  }
  if (is_new_splitting) coulomb_ = *coulomb;
  error_ = error;
  const ShortRange old = std::exchange(short_range_, has_curves ? with_reaches(given) : given);
  fill_table();
  given_serial_ = given.serial();
  return !pairs_alike(old, short_range_);
}

ShortRange PreparedTerm::with_reaches(const ShortRange &given) const
{
  const Weights weights = given.shape().weights;
  std::map<const Curve *, Coefficients> prepared;
  for (const std::shared_ptr<const Curve> &its : given.curves()) {
    Coefficients pair;
    pair.curve = weights == Weights::CHARGES && coulomb_
                     ? std::make_shared<const Curve>(near_field_of(*its, *coulomb_))
                     : its;
    pair.cutoff = reach_of(*pair.curve, error_);
    // A curve of charges may be nothing except for bonded pairs.
    if (weights != Weights::NONE) pair.cutoff = std::max(pair.cutoff, its->cutoff / 16);
    if (pair.cutoff > 0) prepared[its.get()] = pair;
  }
  CoefficientsOfTypes pairs = given.of_types();
  for (std::vector<Coefficients> &row : pairs)
    for (Coefficients &pair : row) pair = prepared[pair.curve.get()];
  return {given.shape(), pairs};
}

void PreparedTerm::fill_table()
{
  std::vector<double> reaches(short_range_.curves().size());
  for (std::size_t i = 0; i < short_range_.kind_count() && !reaches.empty(); ++i)
    for (std::size_t j = 0; j <= i; ++j)
      if (const std::size_t row = short_range_.row_between(i, j))
        reaches[row - 1] = short_range_.between(i, j).cutoff;
  table_.follow(short_range_.curves(), reaches, error_);
  is_table_stale_ = false;
}

}  // namespace sog2d
