#pragma once

#include "atoms/topology.h"
#include "host/breakable_bonds.h"

namespace LAMMPS_NS::SOG2D {

/// The exclusions of neigh_modify and the special bonds, by the rules of LAMMPS's own lists.
class HostTopology : public sog2d::Topology, protected Pointers {
 public:
  explicit HostTopology(LAMMPS *lmp) : Pointers(lmp), breakable_bonds_(lmp) {}
  ~HostTopology() noexcept override = default;  // which that of Pointers need not be

  /// Before a run. Collective.
  void init() { breakable_bonds_.init(); }

  [[nodiscard]] int groups_in_exclusions() const override;
  [[nodiscard]] sog2d::PairSelection::Rule left_by_exclusions(
      const sog2d::AtomTraits &a, const sog2d::AtomTraits &b) const override;
  BondFinder bond_finder(const sog2d::PairSelection &selection) override;
  [[nodiscard]] std::uint64_t bond_signature() const override
  {
    return can_bonds_break_ ? breakable_bonds_.signature() : 0;
  }

 private:
  /// Calls use(ID, level) for each atom that is bonded to an owned one, and not left as it is.
  template <typename Use>
  void for_each_partner(int i, const Use &use) const;

  BreakableBonds breakable_bonds_;
  bool can_bonds_break_ = false;
};

}  // namespace LAMMPS_NS::SOG2D
