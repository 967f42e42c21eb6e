#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "near/pair_selection.h"

namespace sog2d {

/// Atoms that agree in these are one class of a PairSelection.
struct AtomTraits {
  int type;
  int groups;
  bool is_charged;
};

/// The pairs that a host leaves out or scales. This one has none.
class Topology {
 public:
  virtual ~Topology() = default;

  /// The mask of the groups that the next method looks at.
  [[nodiscard]] virtual int groups_in_exclusions() const { return 0; }
  [[nodiscard]] virtual PairSelection::Rule left_by_exclusions(const AtomTraits & /*a*/,
                                                               const AtomTraits & /*b*/) const
  {
    return PairSelection::ALL;
  }

  /// Appends the bonds of an owned atom to those atoms that have a class. Threads may share one.
  using BondFinder = std::function<void(int atom, std::vector<PairSelection::Bond> &)>;
  /// Empty if there are no bonds.
  virtual BondFinder bond_finder(const PairSelection & /*selection*/) { return {}; }
  /// Changes when a bond breaks within one numbering.
  [[nodiscard]] virtual std::uint64_t bond_signature() const { return 0; }
};

}  // namespace sog2d
