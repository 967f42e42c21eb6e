#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "near/pair_list.h"
#include "near/short_range.h"

namespace sog2d {

/// For each kind, a table of its coefficients with every site, in the order of a list's clusters.
/// The kernel then loads them like positions, however many kinds there are and however they mix.
template <typename Real>
class PackedCoefficients {
 public:
  /// In a table, of a column's values for the cluster at an index of the packed sites.
  static std::size_t offset_of(std::size_t index, std::size_t columns, std::size_t column)
  {
    return index / CLUSTER * columns + column * CLUSTER;
  }

  /// Call after each search.
  void forget() { serial_ = 0; }
  void follow(const ShortRange &short_range, const PairList &list, const PairSelection &selection,
              std::size_t subset);

  [[nodiscard]] std::size_t kind_in(std::size_t slot) const { return kinds_[slot]; }

  /// That of a slot's kind. To bound the memory a rare kind has none of its own, and gets one that
  /// holds only the clusters at these indices, in the caller's `room`.
  const Real *table_of(std::size_t slot, Span<const std::uint32_t> indices,
                       AlignedVector<Real> &room) const
  {
    const int table = tables_of_kinds_[kinds_[slot]];
    return table == RARE ? improvise(slot, indices, room) : &tables_[table * table_size()];
  }

  [[nodiscard]] std::size_t bytes() const
  {
    return bytes_of(kinds_, records_, tables_of_kinds_, tables_);
  }

 private:
  static constexpr int RARE = -1;

  [[nodiscard]] std::size_t table_size() const { return kinds_.size() * columns_; }
  std::vector<std::size_t> find_kinds(const PairList &list, const PairSelection &selection,
                                      std::size_t subset, std::size_t kind_count);
  void round_records(const ShortRange &short_range);
  void pack(std::size_t kind, std::size_t cluster, Real *table) const;
  const Real *improvise(std::size_t slot, Span<const std::uint32_t> indices,
                        AlignedVector<Real> &room) const;

  std::uint64_t serial_ = 0;
  std::size_t columns_ = 0;
  std::vector<int> kinds_;  // of each slot
  std::vector<Real> records_;
  std::vector<int> tables_of_kinds_;
  AlignedVector<Real> tables_;
};

}  // namespace sog2d
