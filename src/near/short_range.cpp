#include "near/short_range.h"

#include <algorithm>
#include <atomic>
#include <map>

#include "near/plain_loop.h"

namespace sog2d {

ShortRange::ShortRange(const TermShape &shape, const CoefficientsOfTypes &of_types) : shape_(shape)
{
  std::vector<std::size_t> examples;  // a type of each kind
  for (std::size_t type = 0; type < of_types.size(); ++type) {
    const auto alike = std::find_if(examples.begin(), examples.end(), [&](std::size_t example) {
      return of_types[example] == of_types[type];
    });
    kinds_.push_back(static_cast<int>(alike - examples.begin()));
    if (alike == examples.end()) examples.push_back(type);
  }

  for (const std::size_t i : examples) {
    reaches_.push_back(0), has_dispersion_.push_back(0);
    for (const std::size_t j : examples) {
      const Coefficients &pair = pairs_.emplace_back(of_types[i][j]);
      reaches_.back() = std::max(reaches_.back(), pair.cutoff);
      if (pair.dispersion != 0) has_dispersion_.back() = 1;
      scales_coulomb_ = scales_coulomb_ || pair.coulomb_scale != 1;
    }
    reach_ = std::max(reach_, reaches_.back());
  }
  fill_records();
  static std::atomic<std::uint64_t> made;
  serial_ = ++made;
}

CoefficientsOfTypes ShortRange::of_types() const
{
  CoefficientsOfTypes matrix(kinds_.size());
  for (std::size_t type = 0; type < kinds_.size(); ++type)
    for (const int kind : kinds_) matrix[type].push_back(between(kinds_[type], kind));
  return matrix;
}

void ShortRange::fill_records()
{
  std::size_t &count = columns_.count = coefficient_count(shape_.form);
  const auto column_if = [&](const auto &is_needed) {
    return std::any_of(pairs_.begin(), pairs_.end(), is_needed) ? count++ : 0;
  };
  columns_.cutoff2 =
      column_if([&](const Coefficients &pair) { return pair.cutoff > 0 && pair.cutoff < reach_; });
  columns_.offset =
      column_if([&](const Coefficients &pair) { return pair.cutoff > 0 && shape_.is_shifted; });
  columns_.dispersion = column_if([](const Coefficients &pair) { return pair.dispersion != 0; });

  records_.assign(pairs_.size() * count, 0);
  std::map<const Curve *, std::size_t> rows;
  for (std::size_t n = 0; n < pairs_.size(); ++n) {
    const Coefficients &pair = pairs_[n];
    double *record = &records_[n * count];
    if (columns_.dispersion) record[columns_.dispersion] = pair.dispersion;
    if (!(pair.cutoff > 0)) continue;
    const double cutoff2 = square(pair.cutoff);
    std::copy_n(pair.c.begin(), coefficient_count(shape_.form), record);
    if (pair.curve) {
      const auto [row, is_new] = rows.try_emplace(pair.curve.get(), curves_.size() + 1);
      if (is_new) curves_.push_back(pair.curve);
      record[0] = static_cast<double>(row->second);
    }
    if (columns_.cutoff2) record[columns_.cutoff2] = cutoff2;
    if (columns_.offset) record[columns_.offset] = unshifted_term(shape_, pair, cutoff2).energy;
  }
}

}  // namespace sog2d
