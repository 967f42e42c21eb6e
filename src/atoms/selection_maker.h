#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "atoms/atoms.h"
#include "atoms/topology.h"
#include "support/per_thread.h"

namespace sog2d {

/// Tells a sum over pairs which of a host's atoms pair with which.
class SelectionMaker {
 public:
  struct Subset {
    std::function<PairSelection::Rule(const AtomTraits &, const AtomTraits &)> rule;
    const std::vector<int> *kinds_of_types = nullptr;  ///< null for a single kind
  };

  struct Criteria {
    std::vector<Subset> subsets;
    int groups = 0;                                   ///< the mask of those that the rules look at
    const std::vector<char> *taken_ghosts = nullptr;  ///< null to share all ghosts
    bool sets_bonded_apart = false;
    bool obeys_exclusions = true;
  };

  void fill(PairSelection &selection, const Atoms &atoms, const Criteria &criteria);

  /// Types, charges and breakable bonds may change within one numbering.
  [[nodiscard]] bool have_traits_changed(const Atoms &atoms) const;

  [[nodiscard]] std::size_t bytes() const { return bytes_of(signatures_) + bonds_.bytes(); }

 private:
  /// The classes in one thread's share of the atoms, in the order in which it meets them.
  struct Classes {
    int number_of(const AtomTraits &traits);

    std::vector<AtomTraits> all;
    std::vector<std::vector<int>> of_signature;
  };

  Classes classify(PairSelection &selection, const Atoms &atoms, const Criteria &criteria,
                   Range share);
  void list_bonds(PairSelection &selection, Topology &topology);

  std::vector<int> signatures_;
  Collector<PairSelection::Bond> bonds_;
  std::uint64_t bond_signature_ = 0;
};

}  // namespace sog2d
