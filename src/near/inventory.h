#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "near/pair_list.h"

namespace sog2d {

/// What each cluster holds, so that a search can pass over those with no partner for a row.
class Inventory {
 public:
  /// Sets of classes or molecules, with one bit for all whose numbers are equal modulo 64.
  using Bits = std::uint64_t;
  struct Contents {
    std::array<int, CLUSTER> classes{};  ///< empty lanes repeat the last
    Bits class_bits = 0;
    Bits molecules = 0;
  };
  struct Partners {
    Bits some = 0;        ///< classes with which some pairs count
    Bits restricted = 0;  ///< and with which not all do
  };

  /// The selection must outlive its use.
  void take(const ClusterGrid &grid, const PairSelection &selection);

  [[nodiscard]] const PairSelection &selection() const { return *selection_; }
  /// Cluster::EMPTY if it is in none.
  [[nodiscard]] int slot_of(int site) const { return slots_[site]; }
  [[nodiscard]] const Contents &contents_of(std::size_t cluster) const
  {
    return contents_[cluster];
  }
  /// For each cluster, the bits of the pairs that its sites can have with a row's.
  [[nodiscard]] const std::vector<std::uint16_t> &pairs_of_sites() const { return pairs_of_sites_; }
  /// The classes.
  [[nodiscard]] Bits present() const { return present_; }

  /// Of any site in a cluster.
  [[nodiscard]] Partners partners_of(std::size_t cluster, std::size_t subset) const
  {
    Partners all;
    for (const int of_site : contents_[cluster].classes) {
      const Partners &its = partners_[subset][of_site];
      all.some |= its.some, all.restricted |= its.restricted;
    }
    return all;
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(slots_, contents_, pairs_of_sites_); }

 private:
  Bits look_into(const Cluster &cluster, std::size_t number);

  const PairSelection *selection_ = nullptr;
  std::vector<int> slots_;
  std::vector<Contents> contents_;
  std::vector<std::uint16_t> pairs_of_sites_;
  std::vector<std::vector<Partners>> partners_;  // in each subset, of each class
  Bits present_ = 0;
};

}  // namespace sog2d
