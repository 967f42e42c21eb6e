#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "near/pair_list.h"

namespace sog2d {

/// Makes pair lists, and keeps its buffers from one to the next.
class Search {
 public:
  /// Lists the pairs of each subset that are within its reach, and perhaps some a rounding error
  /// further. Sites at no finite place have no partners. Throws std::bad_alloc if there are too
  /// many.
  void fill(PairList &list, const PairSelection &selection, const double *x,
            Span<const double> reaches);

  /// Whether a site has moved by half the skin since.
  [[nodiscard]] bool has_drifted(const double *x) const;

  [[nodiscard]] std::size_t bytes() const
  {
    return bytes_of(members_, places_, sorted_, slots_, contents_, open_pairs_, candidates_,
                    wanted_candidates_, found_);
  }

 private:
  /// Sets of classes or molecules, with one bit for all whose numbers are equal modulo 64.
  using Bits = std::uint64_t;
  struct Contents {
    std::array<int, CLUSTER> classes{};  // empty lanes repeat the last
    Bits class_bits = 0;
    Bits molecules = 0;
  };
  struct Partners {
    Bits some = 0;        // classes with which some pairs count
    Bits restricted = 0;  // and with which not all do
  };
  struct Allowed {
    unsigned between_molecules = 0;
    unsigned within_molecule = 0;
  };
  struct NearColumn {
    const Slice *first;
    const Slice *last;
    double height;  // how far it can be reached in z
  };

  std::size_t find_members(const double *x);
  void sort(const double *x);
  void take_stock();
  void find_near_columns(const Slice &strip, const Slice &column, ClusterGrid::Strips among);
  [[nodiscard]] std::uint32_t sharing_candidates(const Slice &column, std::uint32_t first) const;
  Span<const std::uint32_t> find_candidates(std::uint32_t first, std::uint32_t last);
  [[nodiscard]] Partners partners_of(std::uint32_t cluster, std::size_t subset) const;
  Span<const std::uint32_t> wanted_among(Span<const std::uint32_t> candidates, std::size_t subset);
  void add_rows(Span<const std::uint32_t> candidates, std::size_t subset, double reach);
  void set_bonded_apart(std::uint32_t cluster, std::size_t subset);
  std::size_t drop_excluded(std::uint32_t cluster, std::size_t subset, std::size_t count);

  PairList *list_ = nullptr;
  const PairSelection *selection_ = nullptr;
  double width_ = 0;
  std::size_t members_at_width_ = 0;
  unsigned searches_at_width_ = 0;
  ClusterGrid::Strips owned_;
  ClusterGrid::Strips ghosts_;
  std::uint32_t owned_clusters_ = 0;
  std::vector<int> members_;
  std::vector<Vec3> places_;                     // of each member
  std::vector<int> sorted_;                      // the members but for the ghosts out of reach
  std::vector<int> slots_;                       // of each site
  std::vector<Contents> contents_;               // of each cluster
  std::vector<std::vector<Partners>> partners_;  // in each subset, of each class
  Bits present_ = 0;                             // the classes
  std::vector<Allowed> allowed_;                 // for one row
  // For each cluster, the pairs with the row's that may be listed, and where those are not all.
  std::vector<std::uint16_t> open_pairs_;
  std::vector<PairList::Entry> closed_;
  std::vector<NearColumn> near_columns_;
  std::vector<std::uint32_t> candidates_;
  std::vector<std::uint32_t> wanted_candidates_;  // for one subset
  std::vector<PairList::Entry> found_;            // for one row
};

}  // namespace sog2d
