#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "near/inventory.h"

namespace sog2d {

/// One thread's part in a search: the rows of its share of the columns.
class RowFinder {
 public:
  /// Fills the thread's section of each subset.
  void find(PairList &list, const Inventory &inventory, Span<const double> reaches,
            const Thread &thread);

  [[nodiscard]] std::size_t bytes() const
  {
    return bytes_of(open_pairs_, candidates_, wanted_candidates_, found_);
  }

 private:
  struct Allowed {
    unsigned between_molecules = 0;
    unsigned within_molecule = 0;
  };
  struct NearColumn {
    const Slice *first;
    const Slice *last;
    double height;  // how far it can be reached in z
  };

  void add_column(const Slice &strip, const Slice &column, Span<const double> reaches);
  void find_near_columns(const Slice &strip, const Slice &column, Range among);
  [[nodiscard]] std::uint32_t sharing_candidates(const Slice &column, std::uint32_t first) const;
  Span<const std::uint32_t> find_candidates(std::uint32_t first, std::uint32_t last);
  Span<const std::uint32_t> wanted_among(Span<const std::uint32_t> candidates, std::size_t subset);
  void add_rows(Span<const std::uint32_t> candidates, std::size_t subset, double reach);
  void set_bonded_apart(std::uint32_t cluster, std::size_t subset);
  std::size_t drop_excluded(std::uint32_t cluster, std::size_t subset, std::size_t count);

  PairList *list_ = nullptr;
  const Inventory *inventory_ = nullptr;
  const PairSelection *selection_ = nullptr;
  int section_ = 0;
  std::vector<Allowed> allowed_;  // for one row
  // For each cluster, the pairs with the row's that may be listed, and where those are not all.
  std::vector<std::uint16_t> open_pairs_;
  std::vector<PairList::Entry> closed_;
  std::vector<NearColumn> near_columns_;
  std::vector<std::uint32_t> candidates_;
  std::vector<std::uint32_t> wanted_candidates_;  // for one subset
  std::vector<PairList::Entry> found_;            // for one row
};

}  // namespace sog2d
