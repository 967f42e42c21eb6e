#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "near/pair_list.h"
#include "near/short_range.h"

namespace sog2d {

/// For each common kind, a table of its coefficients with every site, in the order of a list's
/// clusters. The kernel then loads them like positions, however the kinds mix.
template <typename Real>
class PackedCoefficients {
 public:
  /// Records are padded to whole blocks of so many values.
  static constexpr std::size_t BLOCK = 16 / sizeof(Real);

  /// In a table, of a column's values for the cluster at an index of the packed sites.
  static std::size_t offset_of(std::size_t index, std::size_t columns, std::size_t column)
  {
    return index / CLUSTER * columns + column * CLUSTER;
  }

  /// Call after each search.
  void forget() { serial_ = 0; }
  void follow(const ShortRange &short_range, const PairList &list, const PairSelection &selection,
              std::size_t subset);

  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] std::size_t record_length() const { return (columns_ + BLOCK - 1) / BLOCK * BLOCK; }
  [[nodiscard]] std::size_t kind_count() const { return tables_of_kinds_.size(); }
  /// The kinds that any slot has.
  [[nodiscard]] Span<const std::uint32_t> present() const { return present_; }
  /// Of each slot.
  [[nodiscard]] const std::uint32_t *kinds() const { return kinds_.data(); }
  /// Of a slot's kind with all kinds, one after the other.
  [[nodiscard]] const Real *records_of(std::size_t slot) const
  {
    return &records_[kinds_[slot] * kind_count() * record_length()];
  }
  /// That of a slot's kind, or null if the kind is rare.
  [[nodiscard]] const Real *table_of(std::size_t slot) const
  {
    const int table = tables_of_kinds_[kinds_[slot]];
    return table == RARE ? nullptr : &tables_[table * table_size()];
  }

  [[nodiscard]] std::size_t bytes() const
  {
    return bytes_of(kinds_, present_, records_, tables_of_kinds_, tables_);
  }

 private:
  static constexpr int RARE = -1;

  [[nodiscard]] std::size_t table_size() const { return kinds_.size() * columns_; }
  std::vector<std::size_t> find_kinds(const PairList &list, const PairSelection &selection,
                                      std::size_t subset);
  void round_records(const ShortRange &short_range);
  void pack(std::size_t kind, std::size_t cluster, Real *table) const;

  std::uint64_t serial_ = 0;
  std::uint64_t rounded_serial_ = 0;  // of the records, which outlast a search
  std::size_t columns_ = 0;
  std::vector<std::uint32_t> kinds_;
  std::vector<std::uint32_t> present_;
  AlignedVector<Real> records_;
  std::vector<int> tables_of_kinds_;
  AlignedVector<Real> tables_;
};

}  // namespace sog2d
