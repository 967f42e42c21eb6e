#pragma once

#include <cstdint>
#include <optional>

#include "near/curve_table.h"
#include "near/near_table.h"
#include "near/short_range.h"

namespace sog2d {

/// A short-range term as the kernel takes it: its curves are in a table, and end where they have
/// died away.
class PreparedTerm {
 public:
  /// `error` is the RMS force that the table may add, for weights of 1. Returns whether the term
  /// now acts between other types, or puts them into other kinds.
  bool follow(const ShortRange &given, const NearTable *coulomb, double error);
  /// From the next follow() on.
  void refine_table() { is_table_stale_ = table_.refine(); }

  [[nodiscard]] const ShortRange &short_range() const { return short_range_; }
  /// Null if the term has a formula.
  [[nodiscard]] const CurveTable *table() const
  {
    return short_range_.curves().empty() ? nullptr : &table_;
  }
  [[nodiscard]] std::size_t bytes() const { return table_.bytes(); }

 private:
  [[nodiscard]] ShortRange with_reaches(const ShortRange &given) const;
  void fill_table();

  std::uint64_t given_serial_ = 0;
  std::optional<NearTable> coulomb_;  // that a term in place of the near field was made for
  double error_ = 0;
  ShortRange short_range_;
  CurveTable table_;
  bool is_table_stale_ = false;
};

}  // namespace sog2d
